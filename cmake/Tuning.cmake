# The folders that every exchange runs through are optimised as one, which the fast engine gains
# about a quarter from. Their objects also hold plain code, so the many tests link without it.
if(SCLSIM_TUNE AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  set(tuning -O3 -flto -ffat-lto-objects)
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    # GCC's own choice for clearing a small struct, rep stos, is slow to start.
    list(APPEND tuning -mmemset-strategy=vector_loop:512:noalign,libcall:-1:noalign)
  endif()
  get_target_property(core_parts sim_core SCLSIM_PARTS)
  get_target_property(model_parts models SCLSIM_PARTS)
  foreach(folder scl ${core_parts} ${model_parts})
    target_compile_options(${folder} PRIVATE "$<$<COMPILE_LANGUAGE:C>:${tuning}>")
    target_link_options(${folder} INTERFACE
      $<IF:$<BOOL:$<TARGET_PROPERTY:SCLSIM_TUNED>>,-flto=auto,-fno-lto>)
  endforeach()
  set_target_properties(sclsim PROPERTIES SCLSIM_TUNED ON)
endif()
