include(${PROJECT_SOURCE_DIR}/cmake/Generate.cmake)

sclsim_folder(experiments USES models topologies results plots
  LIBRARIES dep::yaml dep::pcap dep::xml Threads::Threads m)
# For sched_getaffinity().
set_source_files_properties(batch/pool.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)

file(GLOB studies CONFIGURE_DEPENDS studies/*.yaml)
sclsim_generate(experiments studies.c WriteStudies.cmake ${studies})

foreach(folder scl sim_core models topologies results plots experiments cmake)
  foreach(pattern *.c *.cc *.h *.def *.cmake CMakeLists.txt)
    list(APPEND product_patterns ${PROJECT_SOURCE_DIR}/${folder}/${pattern})
  endforeach()
endforeach()
file(GLOB_RECURSE product CONFIGURE_DEPENDS ${product_patterns})
sclsim_generate(experiments version.c WriteVersion.cmake
  ${PROJECT_SOURCE_DIR}/CMakeLists.txt ${product})

add_executable(sclsim cli/main.c)
target_link_libraries(sclsim PRIVATE experiments)
set_target_properties(sclsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
sclsim_strict_warnings(sclsim)
