sclsim_folder(models USES scl sim_core LIBRARIES dep::gmp m)
