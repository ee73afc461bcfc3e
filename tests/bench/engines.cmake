# What the engines' benchmarks need beside the folder's own sources.
add_library(bare_ns3 STATIC EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/sim_core/ns3/bench/bare.cc)
target_link_libraries(bare_ns3 PUBLIC sim_core PRIVATE dep::ns3)
sclsim_strict_warnings(bare_ns3)

target_link_libraries(bench_helpers PUBLIC bare_ns3)
target_compile_definitions(bench_helpers PUBLIC
  STUDIES_DIR="${PROJECT_SOURCE_DIR}/experiments/studies"
  SCLSIM_PROGRAM="${PROJECT_BINARY_DIR}/sclsim")
add_dependencies(bench_helpers sclsim)
