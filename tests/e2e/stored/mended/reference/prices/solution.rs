pub fn price(age: u32, days: u32) -> u32 {
    if days == 0 {
        return 0;
    }
    let daily = match age {
        0..=5 => 1,
        _ => Ticket { rate: 3 }.rate,
    };
    daily * days.min(7)
}

struct Ticket {
    rate: u32,
}
