/** @file IpTypes.h
 * Part of Keel's libkeel-ipopt: the numbers of Ipopt's interface, as its default build has them.
 */
#ifndef KEEL_IPOPT_TYPES_H
#define KEEL_IPOPT_TYPES_H

#include "IpoptConfig.h"

#if defined(IPOPT_SINGLE) || defined(IPOPT_INT64)
#error "libkeel-ipopt has only double precision and 32-bit indices"
#endif

typedef double ipnumber;
typedef int ipindex;

/** What follows the % when printf prints an ipindex. */
#define IPOPT_INDEX_FORMAT "d"

#endif
