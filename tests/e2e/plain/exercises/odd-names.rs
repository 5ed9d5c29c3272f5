#![allow(non_camel_case_types, non_snake_case)]
pub enum Call {
    None,
    Some(u8),
    Error(u8),
    Ok,
    Diverges,
    True,
    lower,
}

pub fn Wrap(call: Call, is_ok: bool) -> Result<Result<Call, Call>, Call> {
    match call {
        Call::Some(_) => Err(call),
        _ if is_ok => Ok(Ok(call)),
        _ => Ok(Err(call)),
    }
}
