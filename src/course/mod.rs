//! A course with its private half: the live reference, and the cases and answers that come from it.
//! No handout has any of this.

mod answers;
mod api;
mod build;
pub mod coverage;
pub mod digest;
mod fingerprint;
mod folder;
mod forbidden;
mod generated;
mod hidden;
mod kinds;
pub mod likeness;
mod live;
mod mistakes;
mod open;
mod package;
mod record;
mod sampler;
mod session;
pub mod solved;
mod strict;
pub mod syntax;

pub use answers::ANSWERS;
pub use api::is_usual_program;
pub use folder::{Course, check_name, crate_name};
pub use hidden::HiddenFailure;
pub use kinds::CaseKinds;
pub use live::CourseGrader;
pub use record::record;
pub use session::LiveSession;
