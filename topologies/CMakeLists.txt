sclsim_part(topologies topologies sim_core "")
