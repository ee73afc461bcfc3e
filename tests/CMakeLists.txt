file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC dep::cmocka dep::sqlite dep::xml m)
target_compile_definitions(test_support PUBLIC
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" SCLSIM_PROGRAM="${PROJECT_BINARY_DIR}/sclsim"
  SIM_HAS_NS3=$<BOOL:${SCLSIM_HAS_NS3}>)

add_custom_target(unit_tests)

# With so many programs, linking is a fifth of the build. The benchmarks link as sclsim does.
include(CheckLinkerFlag)
check_linker_flag(C -fuse-ld=mold HAS_MOLD)

# Each FOLDER/test_NAME.c is the program FOLDER_NAME and the test FOLDER/NAME. The folder's
# other sources are helpers that its tests share.
function(sclsim_suite folder label)
  file(GLOB tests CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB helpers CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
  set(libraries ${ARGN} test_support)
  if(helpers)
    add_library(${folder}_helpers STATIC ${helpers})
    target_link_libraries(${folder}_helpers PUBLIC ${libraries})
    set(libraries ${folder}_helpers)
  endif()
  foreach(source IN LISTS tests)
    string(REGEX REPLACE ".*/test_(.*)\\.c" "\\1" name ${source})
    add_executable(${folder}_${name} ${source})
    target_link_libraries(${folder}_${name} PRIVATE ${libraries})
    target_link_options(${folder}_${name} PRIVATE $<$<BOOL:${HAS_MOLD}>:-fuse-ld=mold>)
    if(label STREQUAL unit)
      add_dependencies(unit_tests ${folder}_${name})
    endif()
    add_test(NAME ${folder}/${name} COMMAND ${folder}_${name})
    set_tests_properties(${folder}/${name} PROPERTIES LABELS ${label} TIMEOUT 600
      ENVIRONMENT XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache)
  endforeach()
endfunction()

sclsim_suite(scl unit scl)
add_test(NAME scl/freestanding COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/scl/freestanding.sh
  ${CMAKE_C_COMPILER} ${CMAKE_NM} ${PROJECT_SOURCE_DIR}/scl)
sclsim_suite(sim_core unit sim_core)
sclsim_suite(models unit models topologies)
sclsim_suite(topologies unit topologies)
sclsim_suite(results unit results)
sclsim_suite(plots unit plots)
sclsim_suite(experiments unit experiments)
sclsim_suite(fuzz unit experiments)
add_executable(fuzzer EXCLUDE_FROM_ALL fuzz/driver/main.c)
target_link_libraries(fuzzer PRIVATE fuzz_helpers -fsanitize=fuzzer)
set_target_properties(fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
sclsim_suite(end_to_end end_to_end)
add_dependencies(end_to_end_helpers sclsim)
foreach(name packages ns3_versions)
  add_test(NAME systems/${name}
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/systems/${name}.sh ${PROJECT_SOURCE_DIR})
endforeach()
add_test(NAME end_to_end/layering
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/layering.sh
    ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${CMAKE_NM})
add_test(NAME end_to_end/manual_examples
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/manual_examples.sh
    ${PROJECT_SOURCE_DIR} ${CMAKE_C_COMPILER})
add_test(NAME end_to_end/pinned
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/pinned.sh $<TARGET_FILE:sclsim>)
add_test(NAME end_to_end/install
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/install.sh ${PROJECT_BINARY_DIR}
    ${PROJECT_VERSION})
# Here so that the linter sees it.
add_executable(example ${PROJECT_SOURCE_DIR}/docs/example/main.c)
target_link_libraries(example PRIVATE scl)

# It goes through 2^31 words several times, which under the sanitizers would take minutes.
set_tests_properties(models/crc_consumer PROPERTIES LABELS heavy)
# The longest start first, so that no core waits for them at the end.
set_tests_properties(end_to_end/studies end_to_end/resume end_to_end/crc experiments/splitting
  models/invariance models/faults sim_core/net_handshake sim_core/net_soak PROPERTIES COST 10)

if(SCLSIM_HAS_NS3)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
  include(bench/engines.cmake)
else()
  add_custom_target(bench COMMAND echo "The benchmarks need ns-3, which this build lacks."
    COMMAND false VERBATIM)
endif()
