/* The consumer's diagnostic messages (OPC 10000-15, 6.4). */
#ifndef SCL_DIAGNOSTIC_H
#define SCL_DIAGNOSTIC_H

#include "scl/version.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SCL_SD_ID_ERR_IGN = 0x01,
    SCL_CRC_ERR_IGN = 0x05,
    SCL_CO_ID_ERR_IGN = 0x06,
    SCL_MNR_ERR_IGN = 0x07,
    SCL_COMM_ERR_TO = 0x08,
    SCL_PARAMETERS_INVALID = 0x0A,
    SCL_SD_ID_ERR_OA_BASE_ID = 0x11,
    SCL_SD_ID_ERR_OA_PROVIDER_ID = 0x12,
    SCL_SD_ID_ERR_OA_STRUCTURE = 0x13,
    SCL_SD_ID_ERR_OA_LEVEL = 0x14,
    SCL_CRC_ERR_OA = 0x15,
    SCL_CO_ID_ERR_OA = 0x16,
    SCL_MNR_ERR_OA = 0x17,
    SCL_FSV_REQUESTED = 0x20,
} scl_diagnostic;

/* The standard's name, such as "CRCerrOA", and a sentence for the operator. Never NULL. */
const char *scl_diagnostic_name(scl_diagnostic code);
const char *scl_diagnostic_message(scl_diagnostic code);

#ifdef __cplusplus
}
#endif

#endif
