//! The functions of Python's stable ABI that we call.
//!
//! They are looked up while the program runs. A binding such as PyO3 would link libpython, which
//! the command and the ns-3 module must be able to do without.

use std::ffi::{c_char, c_int, c_void};

use libloading::os::unix::Library;

/// A `PyObject *`.
pub(super) type Raw = *mut c_void;

macro_rules! capi {
    ($($name:ident: $kind:ty,)*) => {
        #[allow(non_snake_case)]
        pub(super) struct Capi {
            $(pub $name: $kind,)*
        }

        impl Capi {
            /// # Safety
            ///
            /// Any such symbols of `library` are CPython's, and are never unloaded.
            pub unsafe fn of(library: &Library) -> Result<Capi, libloading::Error> {
                // SAFETY: the caller's promise. The types are those of the stable ABI.
                unsafe { Ok(Capi { $($name: *library.get(stringify!($name).as_bytes())?,)* }) }
            }
        }
    };
}

capi! {
    Py_DecodeLocale: unsafe extern "C" fn(*const c_char, *mut usize) -> *mut c_void,
    Py_SetProgramName: unsafe extern "C" fn(*const c_void),
    Py_InitializeEx: unsafe extern "C" fn(c_int),
    Py_IsInitialized: unsafe extern "C" fn() -> c_int,
    Py_FinalizeEx: unsafe extern "C" fn() -> c_int,
    PyEval_SaveThread: unsafe extern "C" fn() -> *mut c_void,
    PyGILState_Ensure: unsafe extern "C" fn() -> c_int,
    PyGILState_Release: unsafe extern "C" fn(c_int),
    Py_CompileString: unsafe extern "C" fn(*const c_char, *const c_char, c_int) -> Raw,
    PyImport_ExecCodeModule: unsafe extern "C" fn(*const c_char, Raw) -> Raw,
    Py_IncRef: unsafe extern "C" fn(Raw),
    Py_DecRef: unsafe extern "C" fn(Raw),
    PyErr_Occurred: unsafe extern "C" fn() -> Raw,
    PyErr_Clear: unsafe extern "C" fn(),
    PyErr_Fetch: unsafe extern "C" fn(*mut Raw, *mut Raw, *mut Raw),
    PyErr_NormalizeException: unsafe extern "C" fn(*mut Raw, *mut Raw, *mut Raw),
    PyObject_GetAttrString: unsafe extern "C" fn(Raw, *const c_char) -> Raw,
    PyObject_CallFunctionObjArgs: unsafe extern "C" fn(Raw, ...) -> Raw,
    PyObject_IsInstance: unsafe extern "C" fn(Raw, Raw) -> c_int,
    PyObject_IsTrue: unsafe extern "C" fn(Raw) -> c_int,
    PyObject_Str: unsafe extern "C" fn(Raw) -> Raw,
    PyType_GenericAlloc: unsafe extern "C" fn(Raw, isize) -> Raw,
    PyTuple_New: unsafe extern "C" fn(isize) -> Raw,
    PyTuple_SetItem: unsafe extern "C" fn(Raw, isize, Raw) -> c_int,
    PySequence_Size: unsafe extern "C" fn(Raw) -> isize,
    PySequence_GetItem: unsafe extern "C" fn(Raw, isize) -> Raw,
    PyNumber_Index: unsafe extern "C" fn(Raw) -> Raw,
    PyLong_FromUnsignedLongLong: unsafe extern "C" fn(u64) -> Raw,
    PyLong_AsUnsignedLongLong: unsafe extern "C" fn(Raw) -> u64,
    PyFloat_FromDouble: unsafe extern "C" fn(f64) -> Raw,
    PyFloat_AsDouble: unsafe extern "C" fn(Raw) -> f64,
    PyUnicode_FromStringAndSize: unsafe extern "C" fn(*const u8, isize) -> Raw,
    PyUnicode_AsEncodedString: unsafe extern "C" fn(Raw, *const c_char, *const c_char) -> Raw,
    PyBytes_AsStringAndSize: unsafe extern "C" fn(Raw, *mut *const u8, *mut isize) -> c_int,
    _Py_NoneStruct: Raw,
    _Py_TrueStruct: Raw,
    _Py_FalseStruct: Raw,
}

// SAFETY: the table holds only the addresses of functions and of objects that are never freed.
unsafe impl Send for Capi {}
// SAFETY: likewise.
unsafe impl Sync for Capi {}
