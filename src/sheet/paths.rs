//! The paths by which calls name functions.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// What there is to know of a starter's functions, beyond their types.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct FunctionPaths {
    /// The name of a package's crate, with which a path may start. In a lone file, a path may start with anything.
    pub crate_name: Option<String>,
    /// The tag of a function, by each other path that a `pub use` gives it.
    pub aliases: BTreeMap<String, String>,
    /// The tags of the functions that no case asks for. A submission may lack them.
    pub spare: Vec<String>,
    /// Why a function or a method cannot be called, by its path.
    pub out_of_reach: BTreeMap<String, String>,
}

impl FunctionPaths {
    /// The paths from the crate's root that `written` may stand for, the likeliest first.
    pub fn readings<'w>(&self, written: &'w str) -> Vec<&'w str> {
        let mut readings = vec![written];
        let mut rest = written;
        while let Some((first, after)) = rest.split_once("::") {
            let is_the_crate =
                first == "crate" || self.crate_name.as_deref().is_none_or(|name| name == first);
            if !is_the_crate {
                break;
            }
            readings.push(after);
            rest = after;
        }
        readings
    }

    /// Why exactly this path cannot be called.
    pub fn obstacle(&self, written: &str) -> Option<&String> {
        self.readings(written).into_iter().find_map(|path| self.out_of_reach.get(path))
    }

    /// The same for a path that lacks its start, as `Stack::new` does.
    pub fn obstacle_by_its_end(&self, written: &str) -> Option<&String> {
        let end = format!("::{written}");
        let (_path, reason) = self.out_of_reach.iter().find(|(path, _)| path.ends_with(&end))?;
        Some(reason)
    }
}

/// `square` for `area::square`.
pub fn last_name(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}
