//! Python objects, with their reference counts and the interpreter's lock kept safely.

use std::ffi::{CStr, CString, c_int};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::OnceLock;

use super::capi::{Capi, Raw};
use super::convert::{FromPython, ToPython};
use super::interpreter::Interpreter;

/// The modules of `nstr.policy`, which must match this build whatever else is installed.
macro_rules! modules {
    ($($name:literal),*) => {[
        ("nstr.policy", include_str!("../../../python/nstr/policy/__init__.py")),
        $((
            concat!("nstr.policy.", $name),
            include_str!(concat!("../../../python/nstr/policy/", $name, ".py")),
        )),*
    ]};
}

const MODULES: &[(&str, &str)] = &modules![
    "_actions", "_host", "_params", "_policy", "_rng", "_source", "_views"
];

/// `nstr.policy._host`.
static HOST: OnceLock<Kept> = OnceLock::new();

/// Proof that this thread holds the interpreter's lock.
#[derive(Clone, Copy)]
pub struct Python<'py> {
    pub(super) capi: &'static Capi,
    lock: PhantomData<(&'py (), Raw)>,
}

/// A reference to an object, for as long as the lock is held.
pub struct Object<'py> {
    raw: NonNull<std::ffi::c_void>,
    pub(super) py: Python<'py>,
}

/// A reference to an object that outlives the lock.
pub(super) struct Kept(Raw);

// SAFETY: the object is reached only under the interpreter's lock.
unsafe impl Send for Kept {}
// SAFETY: likewise.
unsafe impl Sync for Kept {}

struct Lock(&'static Capi, c_int);

impl Drop for Lock {
    fn drop(&mut self) {
        // SAFETY: this thread took the lock, and got this state for it.
        unsafe { (self.0.PyGILState_Release)(self.1) }
    }
}

impl<'py> Python<'py> {
    /// Does `work` under the interpreter's lock, after starting Python if need be. An error is
    /// text for the user, such as a traceback.
    #[inline]
    pub fn with<T, E: From<String>>(work: impl FnOnce(Python) -> Result<T, E>) -> Result<T, E> {
        let interpreter = Interpreter::get().map_err(str::to_owned)?;
        let capi = &interpreter.capi;
        if !interpreter.is_alive() {
            return Err("Python has ended".to_owned().into());
        }
        // SAFETY: Python is running.
        let _lock = Lock(capi, unsafe { (capi.PyGILState_Ensure)() });
        let lock = PhantomData;
        let py = Python { capi, lock };
        cached(&HOST, || py.import_host(interpreter.is_embedded()))?;
        work(py)
    }

    #[cold]
    fn import_host(self, is_embedded: bool) -> Result<Kept, String> {
        const FILE_INPUT: c_int = 257;
        let source = CString::new(include_str!("start.py")).expect("text has no NUL");
        // SAFETY: the texts outlive the calls, which return new references.
        let module = unsafe {
            let code =
                (self.capi.Py_CompileString)(source.as_ptr(), c"<nstr>".as_ptr(), FILE_INPUT);
            let code = self.own(code)?;
            self.own((self.capi.PyImport_ExecCodeModule)(
                c"_nstr_start".as_ptr(),
                code.raw(),
            ))?
        };
        let start = module.attribute(c"start")?;
        Ok(start.call([&MODULES, &is_embedded])?.keep())
    }

    /// Calls a function of `nstr.policy._host`.
    pub(super) fn host<const N: usize>(
        self,
        function: &CStr,
        arguments: [&dyn ToPython; N],
    ) -> Result<Object<'py>, String> {
        let host = HOST.get().ok_or("nstr.policy cannot be imported")?;
        host.bind(self).attribute(function)?.call(arguments)
    }

    /// Takes over what a function of the C API has returned.
    ///
    /// # Safety
    ///
    /// `raw` is a new reference, or is null with an exception set.
    #[inline]
    pub(super) unsafe fn own(self, raw: Raw) -> Result<Object<'py>, String> {
        match NonNull::new(raw) {
            Some(raw) => Ok(Object { raw, py: self }),
            None => Err(self.take_exception()),
        }
    }

    /// A reference of our own to an object.
    ///
    /// # Safety
    ///
    /// `raw` is a live object.
    #[inline]
    pub unsafe fn share(self, raw: Raw) -> Object<'py> {
        // SAFETY: the caller's promise.
        unsafe {
            (self.capi.Py_IncRef)(raw);
            let raw = NonNull::new_unchecked(raw);
            Object { raw, py: self }
        }
    }

    /// Forgets the exception that is set, and tells whether there was one.
    pub(super) fn clear_exception(self) -> bool {
        // SAFETY: the lock is held.
        unsafe {
            let was_set = !(self.capi.PyErr_Occurred)().is_null();
            (self.capi.PyErr_Clear)();
            was_set
        }
    }

    #[cold]
    fn take_exception(self) -> String {
        let [mut kind, mut error, mut frames] = [ptr::null_mut(); 3];
        // SAFETY: each comes back as a new reference or as null.
        unsafe {
            (self.capi.PyErr_Fetch)(&mut kind, &mut error, &mut frames);
            (self.capi.PyErr_NormalizeException)(&mut kind, &mut error, &mut frames);
        }
        let [_, error, frames] =
            [kind, error, frames].map(|raw| NonNull::new(raw).map(|raw| Object { raw, py: self }));
        let explained = self.host(c"explain", [&error, &frames]);
        (explained.and_then(|text| text.extract()).ok())
            .or_else(|| error?.text())
            .unwrap_or_else(|| "Python failed without a reason".to_owned())
    }

    /// A tuple of `items`, or a named tuple if `class` is one.
    #[inline]
    pub(super) fn tuple(self, class: Option<&Kept>, length: usize) -> Result<Tuple<'py>, String> {
        // SAFETY: both give a new reference to a tuple whose items are still to be set.
        let object = unsafe {
            self.own(match class {
                Some(class) => (self.capi.PyType_GenericAlloc)(class.0, length as isize),
                None => (self.capi.PyTuple_New)(length as isize),
            })?
        };
        let filled = 0;
        Ok(Tuple { object, filled })
    }
}

/// A tuple that is being filled.
pub(super) struct Tuple<'py> {
    object: Object<'py>,
    filled: isize,
}

impl<'py> Tuple<'py> {
    #[inline(always)]
    pub fn push(&mut self, item: &(impl ToPython + ?Sized)) -> Result<(), String> {
        let py = self.object.py;
        let item = item.to_python(py)?.into_raw();
        // SAFETY: nobody else has the tuple yet. It takes over the item, and checks the index.
        unsafe { (py.capi.PyTuple_SetItem)(self.object.raw(), self.filled, item) };
        self.filled += 1;
        Ok(())
    }

    /// The tuple, once every item has been pushed.
    #[inline]
    pub fn finish(self) -> Object<'py> {
        self.object
    }
}

impl<'py> Object<'py> {
    #[inline]
    pub(super) fn raw(&self) -> Raw {
        self.raw.as_ptr()
    }

    /// Hands the reference over to the caller.
    #[inline]
    pub fn into_raw(self) -> Raw {
        ManuallyDrop::new(self).raw()
    }

    pub(super) fn keep(self) -> Kept {
        Kept(self.into_raw())
    }

    /// Its value in Rust.
    #[inline]
    pub fn extract<T: FromPython>(&self) -> Result<T, String> {
        T::from_python(self)
    }

    #[inline]
    pub(super) fn is(&self, other: &Kept) -> bool {
        self.raw() == other.0
    }

    pub(super) fn is_none(&self) -> bool {
        self.raw() == self.py.capi._Py_NoneStruct
    }

    pub(super) fn is_instance(&self, class: &Kept) -> bool {
        // SAFETY: both are live objects.
        let answer = unsafe { (self.py.capi.PyObject_IsInstance)(self.raw(), class.0) };
        !self.py.clear_exception() && answer == 1
    }

    pub(super) fn attribute(&self, name: &CStr) -> Result<Object<'py>, String> {
        let py = self.py;
        // SAFETY: it gives a new reference.
        unsafe { py.own((py.capi.PyObject_GetAttrString)(self.raw(), name.as_ptr())) }
    }

    #[inline]
    pub(super) fn call<const N: usize>(
        &self,
        arguments: [&dyn ToPython; N],
    ) -> Result<Object<'py>, String> {
        const { assert!(N <= 3) };
        let py = self.py;
        let mut objects = [const { None }; 3];
        for (object, argument) in objects.iter_mut().zip(arguments) {
            *object = Some(argument.to_python(py)?);
        }
        let end: Raw = ptr::null_mut();
        let raw = |index: usize| objects[index].as_ref().map_or(end, Object::raw);
        let call = py.capi.PyObject_CallFunctionObjArgs;
        // SAFETY: the arguments are live objects up to the first null. It gives a new reference.
        unsafe { py.own(call(self.raw(), raw(0), raw(1), raw(2), end)) }
    }

    /// The items of a sequence.
    pub(super) fn items(&self) -> Result<Vec<Object<'py>>, String> {
        let py = self.py;
        // SAFETY: the object is live.
        let length = unsafe { (py.capi.PySequence_Size)(self.raw()) };
        if py.clear_exception() {
            return Err(self.is_not("a sequence"));
        }
        // SAFETY: it gives a new reference.
        let item = |index| unsafe { py.own((py.capi.PySequence_GetItem)(self.raw(), index)) };
        (0..length).map(item).collect()
    }

    /// The items of a sequence of known length.
    pub(super) fn unpack<const N: usize>(&self) -> Result<[Object<'py>; N], String> {
        (self.items()?.try_into()).map_err(|_| self.is_not(&format!("{N} values")))
    }

    /// What `str` makes of it.
    fn text(&self) -> Option<String> {
        // SAFETY: the object is live, and the call gives a new reference or null.
        let raw = NonNull::new(unsafe { (self.py.capi.PyObject_Str)(self.raw()) });
        self.py.clear_exception();
        let py = self.py;
        Object { raw: raw?, py }.extract().ok()
    }

    /// The message for an object that should have been something else.
    #[cold]
    pub(super) fn is_not(&self, expected: &str) -> String {
        let shown = self.py.host(c"show", [self]).and_then(|it| it.extract());
        let shown: String = shown.unwrap_or_else(|_| "something else".to_owned());
        format!("expected {expected}, but got {shown}")
    }
}

impl Drop for Object<'_> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the reference is ours, and the lock is held.
        unsafe { (self.py.capi.Py_DecRef)(self.raw()) }
    }
}

impl Kept {
    #[inline]
    pub fn bind<'py>(&self, py: Python<'py>) -> Object<'py> {
        // SAFETY: our reference keeps it alive.
        unsafe { py.share(self.0) }
    }
}

impl Drop for Kept {
    fn drop(&mut self) {
        // SAFETY: the reference is ours. If Python has ended, there is nothing left to free.
        let _ = Python::with(|py| unsafe { py.own(self.0) }.map(drop));
    }
}

/// The value of `cell`. Unlike `get_or_init` it never waits, which could deadlock with the lock.
#[inline]
pub(super) fn cached<T>(
    cell: &'static OnceLock<T>,
    make: impl FnOnce() -> Result<T, String>,
) -> Result<&'static T, String> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
