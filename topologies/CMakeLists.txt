sclsim_folder(topologies USES sim_core)
