sclsim_folder(scl)
target_compile_options(scl PRIVATE -ffreestanding -fno-stack-protector)
