/* The version of this library, and the edition of the standard that it implements. */
#ifndef SCL_VERSION_H
#define SCL_VERSION_H

#define SCL_VERSION_MAJOR 0
#define SCL_VERSION_MINOR 1
#define SCL_VERSION_PATCH 0

/* OPC UA Safety, OPC 10000-15, release 1.05.04. */
#define SCL_STANDARD_VERSION_MAJOR 1
#define SCL_STANDARD_VERSION_MINOR 5
#define SCL_STANDARD_VERSION_PATCH 4

#endif
