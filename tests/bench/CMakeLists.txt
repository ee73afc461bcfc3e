# Each bench_NAME.c is a program that prints its figures, and fails only on a wrong result. The
# folder's other sources are shared helpers. The target `bench` builds them and runs each in turn.
file(GLOB benchmarks CONFIGURE_DEPENDS bench_*.c)
file(GLOB helpers CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM helpers ${benchmarks})
add_library(bench_helpers STATIC ${helpers})
target_link_libraries(bench_helpers PUBLIC experiments m)

foreach(source IN LISTS benchmarks)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE bench_helpers)
  set_target_properties(${name} PROPERTIES SCLSIM_TUNED ON)
  list(APPEND commands COMMAND ${name})
endforeach()
add_custom_target(bench ${commands} USES_TERMINAL)
