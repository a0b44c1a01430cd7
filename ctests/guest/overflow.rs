// Overflows its stack, which Rust reports only if it found SIGSEGV unclaimed as it started.
// With an argument it first asks the library, which must have been preloaded, about that file.
use std::ffi::CString;
use std::os::raw::{c_char, c_int};

type ObjectType = unsafe extern "C" fn(*const c_char, *mut c_int) -> c_int;

extern "C" {
    fn dlsym(library: usize, name: *const c_char) -> Option<ObjectType>;
}

fn descend(depth: u64) -> u64 {
    if depth == u64::MAX { 0 } else { descend(depth + 1) + 1 }
}

fn main() {
    if let Some(path) = std::env::args().nth(1) {
        let (name, path) = (CString::new("st_object_type").unwrap(), CString::new(path).unwrap());
        assert_eq!(unsafe { dlsym(0, name.as_ptr()).unwrap()(path.as_ptr(), &mut 0) }, 0);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    descend(0);
}
