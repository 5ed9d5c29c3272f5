//! What intake has to say about a submission. Like all of the report, this is stored.

use serde::{Deserialize, Serialize};

/// Who sent a submission, as the platform's file names tell.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sender {
    pub platform: Platform,
    /// A student's, or a team's. Sites change its shape, so it is never parsed.
    pub name: String,
    /// Moodle's participant or group id, Canvas's user id, or Gradescope's number for the submission.
    pub number: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Platform {
    Moodle,
    Canvas,
    Blackboard,
    Gradescope,
}

/// A guess that was made, or something else that a reader should know.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Note {
    Late,
    /// Another submission has the same name; this one is `origin`.
    SharedName {
        origin: String,
    },
    /// The root is neither `src/lib.rs`, `lib.rs` nor a file given by itself.
    GuessedRoot {
        file: String,
    },
    GuessedModule {
        file: String,
        module: String,
    },
    GuessedEncoding {
        file: String,
    },
    OnlineText,
    /// Of `count` attempts, only the last was graded.
    LastAttempt {
        attempt: String,
        count: usize,
    },
    /// The instructor chose this file as the root.
    ChosenFile {
        file: String,
    },
    /// Files that could have been the root: copies, starters, drafts.
    SetAside {
        files: Vec<String>,
    },
    /// These files of a package were not handed in, so the starter's were used.
    FromStarter {
        files: Vec<String>,
    },
    /// Symbolic links and special files.
    NotFollowed {
        files: Vec<String>,
    },
    /// An archive beside the answer could not be opened.
    NotOpened {
        file: String,
        flaw: Flaw,
    },
    OutsideCrates(ForeignCrates),
    /// In these groups, an answer changes with the order of a hash table.
    HashOrder {
        groups: Vec<String>,
    },
    /// The last commit at the deadline, which is the one that was graded.
    GradedCommit {
        commit: String,
        /// The committer's date, in the committer's time zone.
        date: String,
    },
    /// The branch has `count` commits that are too late.
    LaterCommits {
        count: usize,
    },
    /// The graded commit descends from `commit`, which is dated after the deadline.
    DatesOutOfOrder {
        commit: String,
    },
    /// A deadline was given, and there is no history to apply it to.
    NotAClone,
    /// These files lie beside the clone, so they have no date.
    OutsideClone {
        files: Vec<String>,
    },
    /// Another clone than the one that was graded could not be read.
    CloneNotRead {
        file: String,
        flaw: CloneFlaw,
    },
    UntouchedStarter,
}

/// Why there is no code to compile.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Cause {
    /// `files` is what there is instead.
    NoSource {
        files: Vec<String>,
    },
    OtherLanguage {
        file: String,
        language: String,
    },
    BlankSource {
        file: String,
    },
    NotText {
        file: String,
    },
    SeveralCandidates {
        files: Vec<String>,
    },
    /// `file` may be any of `places`, which are files of the sheet's package.
    UnplacedFile {
        file: String,
        places: Vec<String>,
    },
    UnreadableArchive {
        file: String,
        flaw: Flaw,
    },
    UnreadableClone {
        file: String,
        flaw: CloneFlaw,
    },
    OverLimit {
        limit: Limit,
        most: u64,
    },
    OutsideCrates(ForeignCrates),
}

/// The crates that some code uses and may not.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ForeignCrates {
    pub crates: Vec<String>,
    /// Those that the sheet's package has. It is `None` for a sheet of one file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub allowed: Option<Vec<String>>,
}

/// What keeps an archive from being read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flaw {
    Damaged,
    Encrypted,
    Unsupported,
    RepeatedName,
}

/// What keeps the history of a git clone from being read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CloneFlaw {
    DamagedHistory,
    /// The history is behind a link, a `.git` file or an alternate.
    HistoryElsewhere,
    /// A shallow clone, whose history stops before it reaches the deadline.
    ShallowHistory,
    LongHistory,
    /// The branches are stored in git's reftable format.
    Reftable,
    NoCommitInTime,
}

/// Something of which a submission may have only so much.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Limit {
    Entries,
    FolderDepth,
    NameBytes,
    PathBytes,
    SourceFiles,
    FileBytes,
    SourceBytes,
    ArchiveDepth,
    ArchiveBytes,
    TarBytes,
}
