sclsim_folder(models USES scl sim_core LIBRARIES dep::gmp m
  PARTS runtime crc opcua faults safety server disturbances mappers/* load/* applications/* plant)
