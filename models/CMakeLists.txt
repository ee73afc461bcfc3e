sclsim_folder(models USES scl sim_core topologies LIBRARIES dep::gmp m
  PARTS runtime kinds crc opcua faults safety server assembly disturbances
    mappers/* load/* applications/* timing plant)
