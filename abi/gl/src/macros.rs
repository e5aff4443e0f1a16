//! The macros that declare entry points, each once: the exported function and its row in a table.

/// Makes an error that was found while decoding: `error!(InvalidValue, "size {size} is negative")`.
#[macro_export]
macro_rules! error {
    ($code:ident, $($message:tt)+) => {
        cullet::Error::new(cullet::ErrorCode::$code, format!($($message)+))
    };
}

/// Declares GL's entry points and a table of them.
///
/// After the table's name come the fields of the [`Session`](crate::session::Session) that the bodies use, then groups
/// by [`Kind`](crate::dispatch::Kind). In a body, pointers are [`In`](crate::pointer::In) and
/// [`Out`](crate::pointer::Out), and `?` reports an argument that could not be decoded. The context reports its own
/// errors, so its results are left as they are.
macro_rules! entry_points {
    ($table:ident $fields:tt $(
        $kind:ident { $($($name:ident)|+ ($($parameters:tt)*) $(-> $result:ty)? => $body:expr;)+ }
    )+) => {
        $($(entry_points!(@names [$($name)+] $kind $fields ($($parameters)*) ($($result)?) $body);)+)+
        pub(crate) const $table: $crate::table::Table = &[$($(table_row!($($name)+ ($($parameters)*)),)+)+];
    };
    (@names [$($name:ident)+] $kind:ident $fields:tt $parameters:tt $result:tt $body:expr) => {
        $(entry_points!(@function $name $kind $fields $parameters $result $body);)+
    };
    (@function $name:ident $kind:ident $fields:tt (($($first:tt)*) $($rest:tt)*) $result:tt $body:expr) => {
        entry_points!(@function $name $kind $fields ($($first)* $($rest)*) $result $body);
    };
    (
        @function $name:ident $kind:ident $fields:tt
        ($($parameter:ident: $type:ty),* $(,)?) ($($result:ty)?) $body:expr
    ) => {
        export!($name($($parameter: $type),*) $(-> $result)? {
            $crate::dispatch::call(stringify!($name), $crate::dispatch::Kind::$kind, #[inline(always)] |session| {
                #[allow(unused_variables)]
                let $crate::session::Session $fields = session;
                Ok($body)
            })
        });
    };
}

/// Exports a function whose body sees its pointers through [`Argument`](crate::pointer::Argument).
#[macro_export]
macro_rules! export {
    ($name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)? $body:block) => {
        #[doc = concat!("`", stringify!($name), "`.\n\n# Safety\nSee [the crate's conditions](crate#safety).")]
        #[unsafe(no_mangle)]
        #[allow(clippy::too_many_arguments, clippy::unit_arg)]
        pub unsafe extern "C" fn $name($($parameter: $type),*) $(-> $result)? {
            $(
                // SAFETY: the caller's promise about pointers is the one that `wrap` needs.
                let $parameter = unsafe { $crate::pointer::Argument::wrap($parameter) };
            )*
            $body
        }
    };
}

/// Declares the entry points of a window system's API, and a table of them.
///
/// `$run` gets each call's name and its body as a closure. It must catch panics, and turn the outcome into C's result.
#[macro_export]
macro_rules! api_entry_points {
    ($table:ident, $run:path; $(
        $name:ident($($parameter:ident: $type:ty),* $(,)?) $(-> $result:ty)? => $body:expr;
    )+) => {
        $($crate::export!($name($($parameter: $type),*) $(-> $result)? {
            $run(stringify!($name), || $crate::dispatch::with_debug_messages(|| $body))
        });)+
        pub(crate) const $table: $crate::table::Table =
            &[&[$($crate::table::EntryPoint::new(stringify!($name), $name as *const ())),+]];
    };
}

/// One entry point under each of its names.
macro_rules! table_row {
    ($($name:ident)+ ($($parameters:tt)*)) => {{
        #[cfg(test)]
        const PARAMETERS: &str = stringify!($($parameters)*);
        &[$($crate::table::EntryPoint {
            name: stringify!($name),
            address: $name as *const (),
            #[cfg(test)]
            parameters: PARAMETERS,
        }),+]
    }};
}

/// Declares a family such as `glColor{3,4}{b,s,i,f,d}[v]`, grouped by the number of components.
///
/// A row has the type, the names that take numbers, and the names that take a pointer. The body sees an array.
macro_rules! family {
    (
        $table:ident $kind:ident $leading:tt |$gl:ident, $array:ident| $body:expr;
        $(1 { $($type1:ty: $($numbers1:ident)|+, $($pointer1:ident)|+;)+ })?
        $(2 { $($type2:ty: $($numbers2:ident)|+, $($pointer2:ident)|+;)+ })?
        $(3 { $($type3:ty: $($numbers3:ident)|+, $($pointer3:ident)|+;)+ })?
        $(4 { $($type4:ty: $($numbers4:ident)|+, $($pointer4:ident)|+;)+ })?
    ) => {
        entry_points! { $table { gl: $gl, .. } $kind {
            $($(
                $($numbers1)|+ ($leading x: $type1) => { let $array = [x]; $body };
                $($pointer1)|+ ($leading v: *const $type1) => { let $array = v.array::<1>()?; $body };
            )+)?
            $($(
                $($numbers2)|+ ($leading x: $type2, y: $type2) => { let $array = [x, y]; $body };
                $($pointer2)|+ ($leading v: *const $type2) => { let $array = v.array::<2>()?; $body };
            )+)?
            $($(
                $($numbers3)|+ ($leading x: $type3, y: $type3, z: $type3) => { let $array = [x, y, z]; $body };
                $($pointer3)|+ ($leading v: *const $type3) => { let $array = v.array::<3>()?; $body };
            )+)?
            $($(
                $($numbers4)|+ ($leading x: $type4, y: $type4, z: $type4, w: $type4)
                    => { let $array = [x, y, z, w]; $body };
                $($pointer4)|+ ($leading v: *const $type4) => { let $array = v.array::<4>()?; $body };
            )+)?
        } }
    };
}

/// Calls a setter such as `light` with as many of the numbers at `$values` as its parameter has.
macro_rules! set_vector {
    ($gl:ident.$setter:ident($([$leading:expr])? $name:ident as $parameter:ty, $values:ident)) => {{
        let parameter = <$parameter>::try_from($name)?;
        $gl.$setter($($leading,)? parameter, &*$values.slice(parameter.components())?)
    }};
}

/// Calls a setter with one number. As in Mesa, a parameter that has more gets zeroes for the rest.
macro_rules! set_padded {
    ($gl:ident.$setter:ident($([$leading:expr])? $name:ident as $parameter:ty, $value:ident)) => {{
        let (parameter, zero) = (<$parameter>::try_from($name)?, Default::default());
        $gl.$setter($($leading,)? parameter, &[$value, zero, zero, zero][..parameter.components()])
    }};
}
