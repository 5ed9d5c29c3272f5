pub fn price(age: u32, days: u32) -> u32 {
    if days == 0 {
        return zero();
    }
    println!("{}", nothing);
    let daily = match age {
        0..=5 => 1,
        _ => Ticket { rate: 3 }.rate,
    };
    dayly * days.min(7)
}

struct Ticket {
    rate: u32,
}

fn unused(n: u32) -> u32 {
    let _twice = 2 * n;
}
