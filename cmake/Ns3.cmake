# Decides whether the engine ns3 is built in, and sets SCLSIM_HAS_NS3.
set(SCLSIM_NS3 AUTO CACHE STRING
  "Build the engine ns3: ON, OFF, or AUTO for wherever a known version of ns-3 is found")
# The shim corrects faults in ns-3, and those corrections were checked against these versions only.
set(known_versions 3.37 3.43)
list(JOIN known_versions " and " known_text)
set(SCLSIM_HAS_NS3 OFF)

macro(go_without_ns3 reason)
  if(NOT SCLSIM_NS3 STREQUAL AUTO)
    message(FATAL_ERROR "SCLSIM_NS3 is ${SCLSIM_NS3}, but ${reason}.")
  endif()
  message(WARNING "sclsim is built without the engine ns3, because ${reason}. "
    "Its default engine is then fast, which does everything but Wi-Fi.")
  return()
endmacro()

if(NOT SCLSIM_NS3)
  return()
endif()

find_path(ns3_INCLUDE_DIR ns3/simulator.h)
if(NOT EXISTS ${ns3_INCLUDE_DIR}/ns3/simulator.h)
  go_without_ns3("ns-3 was not found")
endif()

set(version "of an unknown version")
if(EXISTS ${ns3_INCLUDE_DIR}/ns3/version-defines.h)
  file(READ ${ns3_INCLUDE_DIR}/ns3/version-defines.h defines)
  if(defines MATCHES "define NS3_VERSION_MAJOR ([0-9]+).*define NS3_VERSION_MINOR ([0-9]+)")
    set(version ${CMAKE_MATCH_1}.${CMAKE_MATCH_2})
  endif()
endif()
if(NOT version IN_LIST known_versions)
  set(unknown "this is ns-3 ${version}, and sclsim knows only ${known_text}")
  if(SCLSIM_NS3 STREQUAL AUTO)
    go_without_ns3("${unknown} (\"make NS3=ON\" tries it all the same)")
  endif()
  message(WARNING "Trust the engine ns3 only if \"make test\" passes: ${unknown}.")
endif()

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  # It is looked for again next time.
  unset(CMAKE_CXX_COMPILER CACHE)
  go_without_ns3("no C++ compiler was found")
endif()

enable_language(CXX)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -g1")
set(CMAKE_CXX_EXTENSIONS OFF)
# ns-3 is written in C++20 from 3.41 on.
if(version VERSION_LESS 3.41)
  set(CMAKE_CXX_STANDARD 17)
else()
  set(CMAKE_CXX_STANDARD 20)
endif()
sclsim_dependency(ns3 ns3/simulator.h
  ns3-core ns3-network ns3-internet ns3-bridge ns3-traffic-control
  ns3-wifi ns3-mobility ns3-propagation)
set(SCLSIM_HAS_NS3 ON)
