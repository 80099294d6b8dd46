//! Finds the Python that this process runs in, or else starts the user's inside it.

use std::ffi::{CString, OsStr, OsString, c_int, c_long};
use std::mem::ManuallyDrop;
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_NOW};

use super::capi::Capi;

/// Names the interpreter, and so the environment, if it is not the `python3` on the path.
const PYTHON_VARIABLE: &str = "NSTR_PYTHON";

pub(super) struct Interpreter {
    pub capi: Capi,
    /// The thread on which we started it; none if it was there before us.
    starter: Option<c_long>,
}

unsafe extern "C" {
    fn atexit(handler: extern "C" fn()) -> c_int;
    fn pthread_self() -> c_long;
}

impl Interpreter {
    /// The process's one interpreter.
    #[inline]
    pub fn get() -> Result<&'static Interpreter, &'static str> {
        static ONLY: OnceLock<Result<Interpreter, String>> = OnceLock::new();
        let found = ONLY.get_or_init(|| running().map_or_else(start, Ok));
        found.as_ref().map_err(String::as_str)
    }

    /// Whether it runs inside our program, rather than our code inside it.
    pub fn is_embedded(&self) -> bool {
        self.starter.is_some()
    }

    /// False once the process is ending.
    pub fn is_alive(&self) -> bool {
        // SAFETY: this may be asked at any time.
        unsafe { (self.capi.Py_IsInitialized)() != 0 }
    }
}

fn running() -> Option<Interpreter> {
    // SAFETY: symbols of these names are CPython's, and the program itself is never unloaded.
    let capi = unsafe { Capi::of(&Library::this()) }.ok()?;
    let starter = None;
    Some(Interpreter { capi, starter }).filter(Interpreter::is_alive)
}

fn start() -> Result<Interpreter, String> {
    let chosen = std::env::var_os(PYTHON_VARIABLE).filter(|name| !name.is_empty());
    let python = chosen.unwrap_or_else(|| "python3".into());
    let explain = |reason: String| {
        let name = python.display();
        format!("cannot use the Python `{name}`: {reason}; {PYTHON_VARIABLE} chooses another")
    };
    let (program, libraries) = probe(&python).map_err(explain)?;
    // Extension modules such as NumPy's expect Python's symbols to be global.
    // SAFETY: the user's interpreter has named this file as its own library.
    let open = |path| unsafe { Library::open(Some(path), RTLD_NOW | RTLD_GLOBAL) }.ok();
    let library = libraries.iter().find_map(open).ok_or_else(|| {
        let name = libraries.last().map_or(OsStr::new("libpython"), |it| it);
        explain(format!(
            "it has no shared library ({}). Install your system's libpython3 package, or build \
             Python with --enable-shared",
            name.display()
        ))
    })?;
    // SAFETY: the library is CPython, and is kept. Nothing has initialised it, and the lock around
    // this function keeps other threads out.
    unsafe {
        let capi = Capi::of(&ManuallyDrop::new(library)).map_err(|it| explain(it.to_string()))?;
        // From the program's path, Python finds its standard library and any virtual environment.
        (capi.Py_SetProgramName)((capi.Py_DecodeLocale)(
            program.as_ptr(),
            std::ptr::null_mut(),
        ));
        (capi.Py_InitializeEx)(0);
        (capi.PyEval_SaveThread)();
        atexit(finish);
        let starter = Some(pthread_self());
        Ok(Interpreter { capi, starter })
    }
}

/// The interpreter's own path, and the places where its library may be.
fn probe(python: &OsStr) -> Result<(CString, Vec<OsString>), String> {
    let output = (Command::new(python).args(["-c", include_str!("probe.py")]))
        .stdin(Stdio::null())
        .output()
        .map_err(|error| error.to_string())?;
    // A wrapper script may have printed something first.
    let mut paths = output.stdout.split(|&byte| byte == 0).skip(1);
    let Some(program) = paths.next().filter(|_| output.status.success()) else {
        let errors = String::from_utf8_lossy(&output.stderr);
        let last_line = errors.lines().last();
        return Err(last_line.unwrap_or("it is not Python 3").to_owned());
    };
    let program = CString::new(program).map_err(|error| error.to_string())?;
    let libraries = paths.map(|path| OsStr::from_bytes(path).to_owned());
    Ok((program, libraries.collect()))
}

/// Ends Python as a script's end would, so that the files which a policy left open are complete.
extern "C" fn finish() {
    let Ok(python) = Interpreter::get() else {
        return;
    };
    // SAFETY: only the thread that started Python may end it, and it holds the lock to do so.
    unsafe {
        if python.starter == Some(pthread_self()) && python.is_alive() {
            (python.capi.PyGILState_Ensure)();
            (python.capi.Py_FinalizeEx)();
        }
    }
}
