//! The least of `api!` that lets cargo compile a built-in sheet into a test. The grader itself
//! reads `api.rs`, and generates the real thing.

#[macro_export]
macro_rules! api {
    (
        $(#[$meta:meta])*
        pub enum $name:ident { $($(#[$doc:meta])* $variant:ident $(($($ty:ty),+))?),+ $(,)? }
        $($rest:tt)*
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        pub enum $name { $($(#[$doc])* $variant $(($($ty),+))?),+ }

        $crate::impl_data!($name, $crate::Term::ctor, $($variant (Self::$variant) [$($($ty),+)?])+);
        $crate::api!($($rest)*);
    };
    (
        $(#[$meta:meta])*
        pub struct $name:ident { $($(#[$doc:meta])* pub $field:ident: $ty:ty),+ $(,)? }
        $($rest:tt)*
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name { $($(#[$doc])* pub $field: $ty),+ }

        $crate::impl_data!(@named $name, $crate::Term::ctor, $name (Self) [$($field $field: $ty,)+]);
        $crate::api!($($rest)*);
    };
    ($(#[$meta:meta])* pub trait $name:ident { $($functions:tt)+ }) => {
        $(#[$meta])*
        pub trait $name { $($functions)+ }

        $crate::calls!($name [] $($functions)+);
    };
}

/// Implements `Data` from a list of constructors.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_data {
    ($name:ident, $node:expr, $($ctors:tt)+) => {
        $crate::impl_data!(@number ($name, $node,) [] $($ctors)+);
    };
    // Fields have no names to bind, so they are given some, one constructor at a time.
    (@number $head:tt [$($done:tt)*] $ctor:ident $path:tt [
        $($a:ty $(, $b:ty $(, $c:ty $(, $d:ty $(, $e:ty)?)?)?)?)?
    ] $($rest:tt)*) => {
        $crate::impl_data!(@number $head [$($done)* $ctor $path [
            $(0 a: $a, $(1 b: $b, $(2 c: $c, $(3 d: $d, $(4 e: $e,)?)?)?)?)?
        ]] $($rest)*);
    };
    (@number ($($head:tt)*) [$($done:tt)*]) => {
        $crate::impl_data!(@named $($head)* $($done)*);
    };
    (@named $name:ident, $node:expr, $(
        $ctor:ident ($($path:tt)+) [$($field:tt $bound:ident: $ty:ty,)*]
    )+) => {
        #[allow(unused, clippy::init_numbered_fields)]
        impl $crate::Data for $name {
            fn encode(&self, room: &mut $crate::data::Room) -> $crate::Term {
                match self {$(
                    $($path)+ { $($field: $bound),* } => {
                        $node(stringify!($ctor), vec![$(room.put($bound)),*])
                    }
                )+}
            }

            fn from_term(term: &$crate::Term) -> Option<Self> {
                let mut parts = term.parts();
                let value = match term.head()? {
                    $(stringify!($ctor) => {
                        let arity = <[&str]>::len(&[$(stringify!($field)),*]);
                        $($path)+ { $($field: $crate::data::field(&mut parts, arity)?),* }
                    })+
                    _ => return None,
                };
                parts.is_empty().then_some(value)
            }

        }
    };
}

/// Writes the module `calls`, reading the trait one function and one argument at a time.
#[doc(hidden)]
#[macro_export]
macro_rules! calls {
    ($name:ident $done:tt $(#[$doc:meta])* fn $function:ident($($arguments:tt)*) -> $answer:ty; $($rest:tt)*) => {
        $crate::calls!(@arguments $name $done ($function $answer) [] ($($arguments)*) $($rest)*);
    };
    ($name:ident $done:tt $(#[$doc:meta])* fn $function:ident $arguments:tt -> $answer:ty { $($body:tt)* } $($rest:tt)*) => {
        $crate::calls!(@arguments $name $done ($function $answer) [] $arguments $($rest)*);
    };
    (@arguments $name:ident $done:tt $head:tt [$($seen:tt)*] ($argument:ident: &$ty:ty $(, $($more:tt)*)?) $($rest:tt)*) => {
        $crate::calls!(@arguments $name $done $head [
            $($seen)* ($argument, <$ty as ToOwned>::Owned)
        ] ($($($more)*)?) $($rest)*);
    };
    (@arguments $name:ident $done:tt $head:tt [$($seen:tt)*] ($argument:ident: $ty:ty $(, $($more:tt)*)?) $($rest:tt)*) => {
        $crate::calls!(@arguments $name $done $head [
            $($seen)* ($argument, $ty)
        ] ($($($more)*)?) $($rest)*);
    };
    (@arguments $name:ident [$($done:tt)*] $head:tt $seen:tt () $($rest:tt)*) => {
        $crate::calls!($name [$($done)* $head $seen] $($rest)*);
    };
    ($name:ident [$(
        ($function:ident $answer:ty) [$(($argument:ident, $owned:ty))*]
    )+]) => {
        /// The trait's functions as data, for the grader and the teacher's helpers.
        #[doc(hidden)]
        pub mod calls {
            use super::*;
            use $crate::Term;

            /// One call of one function.
            #[allow(non_camel_case_types)]
            #[derive(Debug, Clone, PartialEq)]
            pub enum Call { $($function($($owned),*)),+ }

            $crate::impl_data!(
                Call, |name: &str, arguments| Term::Call(name.to_owned(), arguments),
                $($function (Self::$function) [$($owned),*])+
            );

        }
    };
}
