#![no_std]

#[inline(always)]
fn leaf(sink: &mut u32) {
    *sink = 0x5eed5e01;
}

#[inline(never)]
pub fn outer(sink: &mut u32) {
    leaf(sink);
}
