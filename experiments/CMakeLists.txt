sclsim_folder(experiments USES models topologies results plots LIBRARIES dep::yaml m)

add_executable(sclsim cli/main.c)
target_link_libraries(sclsim PRIVATE experiments)
set_target_properties(sclsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
sclsim_strict_warnings(sclsim)
