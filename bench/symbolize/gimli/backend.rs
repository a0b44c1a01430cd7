//! gimli's addr2line behind backend.h. It reads the mapped file in place, as its own command does.

use addr2line::gimli::{Dwarf, EndianSlice, LittleEndian};
use addr2line::object::{self, Object, ObjectSection};
use addr2line::Context;
use std::borrow::Cow;
use std::ffi::{c_void, CStr, OsStr};
use std::os::raw::{c_char, c_int, c_uint};
use std::os::unix::{ffi::OsStrExt, io::AsRawFd};
use std::ptr::null;

type Reader = EndianSlice<'static, LittleEndian>;

#[repr(C)]
pub struct Frame {
    function: *const u8,
    function_length: usize,
    file: *const u8,
    file_length: usize,
    line: c_uint,
}

extern "C" {
    fn mmap(address: *mut c_void, length: usize, protection: c_int, flags: c_int, fd: c_int, offset: i64) -> *const u8;
}

static mut CONTEXT: *const Context<Reader> = null();

fn load(path: &OsStr) -> Option<Context<Reader>> {
    const READ: c_int = 1;
    const PRIVATE: c_int = 2;
    let file = std::fs::File::open(path).ok()?;
    let length = file.metadata().ok()?.len() as usize;
    let bytes: &'static [u8] =
        unsafe { std::slice::from_raw_parts(mmap(std::ptr::null_mut(), length, READ, PRIVATE, file.as_raw_fd(), 0), length) };
    let elf = object::File::parse(bytes).ok()?;
    let dwarf = Dwarf::load(|id| -> Result<Reader, object::Error> {
        let data = match elf.section_by_name(id.name()).map(|s| s.uncompressed_data()).transpose()? {
            Some(Cow::Borrowed(data)) => data,
            Some(Cow::Owned(data)) => &*data.leak(),
            None => &[],
        };
        Ok(EndianSlice::new(data, LittleEndian))
    });
    Context::from_dwarf(dwarf.ok()?).ok()
}

#[no_mangle]
pub unsafe extern "C" fn backend_open(path: *const c_char) -> c_int {
    let loaded = load(OsStr::from_bytes(CStr::from_ptr(path).to_bytes()));
    loaded.map(|context| CONTEXT = Box::into_raw(Box::new(context))).is_some() as c_int
}

#[no_mangle]
pub unsafe extern "C" fn backend_line(address: u64) -> c_uint {
    (*CONTEXT).find_location(address).ok().flatten().and_then(|place| place.line).unwrap_or(0)
}

#[no_mangle]
pub unsafe extern "C" fn backend_chains(
    addresses: *const u64,
    count: usize,
    visit: extern "C" fn(*mut c_void, usize, &Frame),
    state: *mut c_void,
) {
    let parts = |text: Option<&[u8]>| text.map_or((null(), 0), |text| (text.as_ptr(), text.len()));
    for index in 0..count {
        if let Ok(mut frames) = (*CONTEXT).find_frames(*addresses.add(index)) {
            while let Ok(Some(frame)) = frames.next() {
                let place = frame.location.as_ref();
                let (function, function_length) = parts(frame.function.as_ref().map(|f| f.name.slice()));
                let (file, file_length) = parts(place.and_then(|p| p.file).map(str::as_bytes));
                let line = place.and_then(|p| p.line).unwrap_or(0);
                visit(state, index, &Frame { function, function_length, file, file_length, line });
            }
        }
    }
}
