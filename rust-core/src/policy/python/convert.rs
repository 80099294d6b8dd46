//! Numbers, text and sequences, between Rust and Python.

use super::object::{Kept, Object, Python};

/// A value that Python can be given.
pub trait ToPython {
    /// A reference to it as an object.
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String>;
}

/// A value that Python can give.
pub trait FromPython: Sized {
    /// The value, or what is wrong with the object.
    fn from_python(object: &Object) -> Result<Self, String>;
}

/// Implements [`ToPython`] by an unsafe expression, in which `$value` is the value.
macro_rules! to_python {
    ($($kind:ty => |$value:ident, $py:ident| $object:expr,)*) => {$(
        impl ToPython for $kind {
            #[inline(always)]
            fn to_python<'py>(&self, $py: Python<'py>) -> Result<Object<'py>, String> {
                let $value = self;
                // SAFETY: `own` gets a new reference, and `share` a live object.
                unsafe { $object }
            }
        }
    )*};
}

to_python! {
    u64 => |it, py| py.own((py.capi.PyLong_FromUnsignedLongLong)(*it)),
    u32 => |it, py| py.own((py.capi.PyLong_FromUnsignedLongLong)(u64::from(*it))),
    f64 => |it, py| py.own((py.capi.PyFloat_FromDouble)(*it)),
    bool => |it, py| Ok(py.share(if *it { py.capi._Py_TrueStruct } else { py.capi._Py_FalseStruct })),
    () => |_it, py| Ok(py.share(py.capi._Py_NoneStruct)),
    str => |it, py| py.own((py.capi.PyUnicode_FromStringAndSize)(it.as_ptr(), it.len() as isize)),
    Object<'_> => |it, py| Ok(py.share(it.raw())),
}

impl ToPython for Kept {
    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
        Ok(self.bind(py))
    }
}

impl<T: ToPython + ?Sized> ToPython for &T {
    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
        (**self).to_python(py)
    }
}

impl<T: ToPython> ToPython for Option<T> {
    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
        match self {
            Some(value) => value.to_python(py),
            None => ().to_python(py),
        }
    }
}

impl<T: ToPython> ToPython for [T] {
    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
        let mut tuple = py.tuple(None, self.len())?;
        self.iter().try_for_each(|item| tuple.push(item))?;
        Ok(tuple.finish())
    }
}

impl<T: ToPython, const N: usize> ToPython for [T; N] {
    #[inline]
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
        self[..].to_python(py)
    }
}

impl<A: ToPython, B: ToPython> ToPython for (A, B) {
    fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
        [&self.0 as &dyn ToPython, &self.1].to_python(py)
    }
}

/// `value`, unless getting it has raised an exception.
fn checked<T>(object: &Object, value: T, expected: &str) -> Result<T, String> {
    match object.py.clear_exception() {
        true => Err(object.is_not(expected)),
        false => Ok(value),
    }
}

impl FromPython for u64 {
    fn from_python(object: &Object) -> Result<u64, String> {
        const EXPECTED: &str = "an int that is not negative";
        let py = object.py;
        // SAFETY: the objects are live, and the first call, which takes NumPy's integers too,
        // gives a new reference.
        unsafe {
            let whole = checked(object, (py.capi.PyNumber_Index)(object.raw()), EXPECTED)?;
            let whole = py.own(whole)?;
            checked(
                object,
                (py.capi.PyLong_AsUnsignedLongLong)(whole.raw()),
                EXPECTED,
            )
        }
    }
}

impl FromPython for u32 {
    fn from_python(object: &Object) -> Result<u32, String> {
        u32::try_from(object.extract::<u64>()?).map_err(|_| object.is_not("an int below 2**32"))
    }
}

impl FromPython for f64 {
    fn from_python(object: &Object) -> Result<f64, String> {
        // SAFETY: the object is live.
        let value = unsafe { (object.py.capi.PyFloat_AsDouble)(object.raw()) };
        checked(object, value, "a number")
    }
}

impl FromPython for bool {
    fn from_python(object: &Object) -> Result<bool, String> {
        // None is what a method gives that has forgotten to return.
        if object.is_none() {
            return Err(object.is_not("True or False"));
        }
        // SAFETY: the object is live.
        let value = unsafe { (object.py.capi.PyObject_IsTrue)(object.raw()) };
        checked(object, value == 1, "True or False")
    }
}

impl FromPython for String {
    fn from_python(object: &Object) -> Result<String, String> {
        let (py, mut start, mut length) = (object.py, std::ptr::null(), 0);
        let (encoding, errors) = (c"utf-8".as_ptr(), c"replace".as_ptr());
        // SAFETY: the first call gives a new reference to bytes, which live until they are copied.
        unsafe {
            let bytes = (py.capi.PyUnicode_AsEncodedString)(object.raw(), encoding, errors);
            let bytes = py.own(checked(object, bytes, "a str")?)?;
            (py.capi.PyBytes_AsStringAndSize)(bytes.raw(), &mut start, &mut length);
            Ok(String::from_utf8_lossy(std::slice::from_raw_parts(start, length as usize)).into())
        }
    }
}

/// The answer of a method that has none to give.
impl FromPython for () {
    fn from_python(_: &Object) -> Result<(), String> {
        Ok(())
    }
}

impl<T: FromPython> FromPython for Option<T> {
    fn from_python(object: &Object) -> Result<Option<T>, String> {
        (!object.is_none()).then(|| object.extract()).transpose()
    }
}

impl<T: FromPython> FromPython for Vec<T> {
    fn from_python(object: &Object) -> Result<Vec<T>, String> {
        object.items()?.iter().map(Object::extract).collect()
    }
}

impl<T: FromPython, const N: usize> FromPython for [T; N] {
    fn from_python(object: &Object) -> Result<[T; N], String> {
        let items: Vec<T> = object.extract()?;
        (items.try_into()).map_err(|_| object.is_not(&format!("{N} values")))
    }
}
