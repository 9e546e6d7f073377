/** @file IpoptConfig.h
 * Part of Keel's libkeel-ipopt. The version is that of the interface that it offers, and not of Keel.
 */
#ifndef KEEL_IPOPT_CONFIG_H
#define KEEL_IPOPT_CONFIG_H

/** Tells this header from Ipopt's own. */
#define KEEL_IPOPT 1

#define IPOPT_VERSION "3.14.19"
#define IPOPT_VERSION_MAJOR 3
#define IPOPT_VERSION_MINOR 14
#define IPOPT_VERSION_RELEASE 19

#endif
