# The ns-3 releases that the module is known to work with.

set(NSTR_OLDEST_NS3 3.44)
set(NSTR_NEWEST_NS3 3.48)

# Sets `result` to what the user should know about building on ns-`release`, or to nothing.
function(nstr_doubt_release release result)
  set(doubt "")
  if(NOT release MATCHES "^3\\.[0-9]+")
    set(doubt "is a development version")
  elseif(CMAKE_MATCH_0 VERSION_LESS NSTR_OLDEST_NS3 OR CMAKE_MATCH_0 VERSION_GREATER NSTR_NEWEST_NS3)
    set(doubt "is not a release that nstr knows")
  endif()
  if(doubt)
    set(doubt "ns-${release} ${doubt}. nstr reaches into ns-3's Wi-Fi classes, and is made for \
ns-${NSTR_OLDEST_NS3} to ns-${NSTR_NEWEST_NS3}. If it compiles, run its test suites before you trust \
a result; see docs/install.md.")
  endif()
  set(${result} "${doubt}" PARENT_SCOPE)
endfunction()
