//! The sentences that only the HTML pages have.
