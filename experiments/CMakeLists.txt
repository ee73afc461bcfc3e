include(${PROJECT_SOURCE_DIR}/cmake/Generate.cmake)

sclsim_folder(experiments USES scl sim_core models topologies results plots
  LIBRARIES dep::yaml dep::pcap dep::xml Threads::Threads m
  PARTS input csv jobs capture crc
    scenario/point scenario/values scenario/schema scenario/layers scenario/sweep scenario/cells
    scenario/wiring scenario/rules scenario/sections scenario/load nodeset splitting simulate
    verdicts/wording verdicts/evidence verdicts/rules verdicts/requirements verdicts/study
    batch analysis compare tune cli)
# For sched_getaffinity() and memfd_create().
set_source_files_properties(jobs/workers.c batch/spool.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)

file(GLOB studies CONFIGURE_DEPENDS studies/*.yaml)
sclsim_generate(experiments.cli studies.c WriteStudies.cmake ${studies})

foreach(folder scl sim_core models topologies results plots experiments cmake)
  foreach(pattern *.c *.cc *.h *.def *.cmake CMakeLists.txt)
    list(APPEND product_patterns ${PROJECT_SOURCE_DIR}/${folder}/${pattern})
  endforeach()
endforeach()
file(GLOB_RECURSE product CONFIGURE_DEPENDS ${product_patterns})
sclsim_generate(experiments.batch version.c WriteVersion.cmake
  ${PROJECT_SOURCE_DIR}/CMakeLists.txt ${product})

add_executable(sclsim cli/main.c)
target_link_libraries(sclsim PRIVATE experiments)
set_target_properties(sclsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
sclsim_strict_warnings(sclsim)
