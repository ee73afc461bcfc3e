sclsim_folder(sim_core LIBRARIES dep::ns3 dep::rmath m)
