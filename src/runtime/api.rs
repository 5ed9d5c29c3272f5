//! The `api!` macro, which makes a sheet's types and trait answer calls.

/// Declares a sheet's enums and structs, then its trait.
///
/// Each type gets `Debug`, `Clone`, `PartialEq` and `Data`. The trait comes with a module `calls`,
/// whose `Call` has one variant per function, holding its arguments by value.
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

            fn describe(types: &mut $crate::data::Types) -> $crate::Term {
                // Entered before its fields, so that a recursive type ends.
                if !types.contains_key(stringify!($name)) {
                    types.insert(stringify!($name), Vec::new());
                    let ctors = vec![$(
                        $node(stringify!($ctor), vec![$(<$ty>::describe(types)),*])
                    ),+];
                    types.insert(stringify!($name), ctors);
                }
                $crate::Term::Str(stringify!($name).to_owned())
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
            $($seen)* ($argument, &$ty, <$ty as ToOwned>::Owned, &$argument)
        ] ($($($more)*)?) $($rest)*);
    };
    (@arguments $name:ident $done:tt $head:tt [$($seen:tt)*] ($argument:ident: $ty:ty $(, $($more:tt)*)?) $($rest:tt)*) => {
        $crate::calls!(@arguments $name $done $head [
            $($seen)* ($argument, $ty, $ty, $argument)
        ] ($($($more)*)?) $($rest)*);
    };
    (@arguments $name:ident [$($done:tt)*] $head:tt $seen:tt () $($rest:tt)*) => {
        $crate::calls!($name [$($done)* $head $seen] $($rest)*);
    };
    ($name:ident [$(
        ($function:ident $answer:ty) [$(($argument:ident, $ty:ty, $owned:ty, $passed:expr))*]
    )+]) => {
        /// The trait's functions as data, for the grader and the teacher's helpers.
        #[doc(hidden)]
        pub mod calls {
            use super::*;
            use $crate::{Data, Term, data};

            /// One call of one function.
            #[allow(non_camel_case_types)]
            #[derive(Debug, Clone, PartialEq)]
            pub enum Call { $($function($($owned),*)),+ }

            $crate::impl_data!(
                Call, |name: &str, arguments| Term::Call(name.to_owned(), arguments),
                $($function (Self::$function) [$($owned),*])+
            );

            /// The trait's name, for the grader's messages.
            pub const TRAIT: &str = stringify!($name);

            /// A solution, as plain pointers: only `of` is compiled with each submission.
            pub struct Functions { $($function: fn($($ty),*) -> $answer),+ }

            impl Functions {
                /// The functions of `S`.
                pub fn of<S: $name>() -> Functions {
                    Functions { $($function: S::$function),+ }
                }

                /// The answer to `call`, unless it is too large.
                pub fn answer(&self, call: &Term) -> Option<Term> {
                    match Call::from_term(call).expect("the grader checks the type of a call") {$(
                        Call::$function($($argument),*) => {
                            $crate::serve::encode((self.$function)($($passed),*))
                        }
                    )+}
                }

                /// Answers the grader until it hangs up.
                pub fn serve(&self) {
                    $crate::serve::serve(&|call| self.answer(call));
                }
            }

            /// Each function's name and type of answer. Its arguments are those of `Call`.
            pub fn answers(types: &mut data::Types) -> Vec<Term> {
                Call::describe(types);
                vec![$(Term::Call(stringify!($function).into(), vec![<$answer>::describe(types)])),+]
            }
        }
    };
}
