//! A submission as a cargo package: the student's own files, among the teacher's. From it come the programs that run
//! the teacher's tests, and the package's own program.

pub mod as_written;
mod assertions;
mod built;
mod cutting;
pub mod given_imports;
pub mod lints;
pub mod own_text;
pub mod sites;
mod splice;
pub mod teacher;
pub mod test_files;
pub mod test_items;
pub mod test_program;

pub use built::BuiltPackage;
pub use teacher::TeacherCopy;
pub use test_program::TestProgram;
