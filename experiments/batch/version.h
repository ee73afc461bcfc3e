/* Defined by cmake/WriteVersion.cmake when the program is built. */
#pragma once

/* The release and a hash of the product's sources, such as "0.1.0+3f9c2a71d04e". Two builds from
 * different code differ in it, so their results are never mixed. */
extern const char sclsim_version[];
