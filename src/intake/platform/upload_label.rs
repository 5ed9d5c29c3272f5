//! What is known of an upload from its name.

use crate::report::intake::Sender;

/// The name given to a text that was typed into the platform.
pub const ONLINE_TEXT: &str = "onlinetext.html";

/// What a platform wrote in the name of a file or folder.
pub struct PlatformLabel {
    pub sender: Sender,
    pub late: bool,
    /// Blackboard's time of the attempt. It is empty on the other platforms.
    pub attempt: String,
    /// The student's own name for the file. A folder has none.
    pub file: String,
}

impl PlatformLabel {
    pub(super) fn new(sender: Sender, file: &str) -> PlatformLabel {
        PlatformLabel { sender, late: false, attempt: String::new(), file: file.to_owned() }
    }

    pub fn id(&self) -> String {
        match self.sender.number {
            Some(number) => format!("{}_{number}", self.sender.name),
            None => self.sender.name.clone(),
        }
    }
}
