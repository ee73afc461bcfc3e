#include "scl/diagnostic.h"

#include <stddef.h>

#define TOLERATED " It was discarded, and the error tolerated."
#define TRIPPED " Fail-safe values apply until an operator acknowledges."

typedef struct {
    scl_diagnostic code;
    const char *name;
    const char *message;
} wording;

static const wording wordings[] = {
    {SCL_SD_ID_ERR_IGN, "SD_IDerrIgn", "A response had the wrong SPDU IDs." TOLERATED},
    {SCL_CRC_ERR_IGN, "CRCerrIgn", "A response failed the CRC check." TOLERATED},
    {SCL_CO_ID_ERR_IGN, "CoIDerrIgn", "A response was meant for another consumer." TOLERATED},
    {SCL_MNR_ERR_IGN, "MNRerrIgn", "A response had the wrong monitoring number." TOLERATED},
    {SCL_COMM_ERR_TO, "CommErrTO", "The timeout ran out. Fail-safe values apply."},
    {SCL_PARAMETERS_INVALID, "ParametersInvalid",
     "The consumer cannot start: its BaseID, ProviderID, ConsumerID or signature is zero."},
    {SCL_SD_ID_ERR_OA_BASE_ID, "SD_IDerrOA",
     "A response had another BaseID, or differed in several parameters." TRIPPED},
    {SCL_SD_ID_ERR_OA_PROVIDER_ID, "SD_IDerrOA", "A response had another ProviderID." TRIPPED},
    {SCL_SD_ID_ERR_OA_STRUCTURE, "SD_IDerrOA", "A response had another data structure." TRIPPED},
    {SCL_SD_ID_ERR_OA_LEVEL, "SD_IDerrOA", "A response had another provider level." TRIPPED},
    {SCL_CRC_ERR_OA, "CRCerrOA", "A response failed the CRC check." TRIPPED},
    {SCL_CO_ID_ERR_OA, "CoIDerrOA", "A response was meant for another consumer." TRIPPED},
    {SCL_MNR_ERR_OA, "MNRerrOA", "A response had the wrong monitoring number." TRIPPED},
    {SCL_FSV_REQUESTED, "FSV_Requested",
     "The provider asked for fail-safe values. Leaving them needs an operator's acknowledgement."},
};

static const wording *wording_of(scl_diagnostic code) {
    static const wording unknown = {.name = "Unknown", .message = "The code is not known."};
    for (size_t i = 0; i < sizeof wordings / sizeof wordings[0]; i++) {
        if (wordings[i].code == code) {
            return &wordings[i];
        }
    }
    return &unknown;
}

const char *scl_diagnostic_name(scl_diagnostic code) {
    return wording_of(code)->name;
}

const char *scl_diagnostic_message(scl_diagnostic code) {
    return wording_of(code)->message;
}
