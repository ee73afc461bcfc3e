/* install.sh builds this against the installed library. It uses a function of every header, so it
 * links only if each of them is declared with C linkage. */
#include <scl/consumer.h>
#include <scl/crc.h>
#include <scl/data.h>
#include <scl/diagnostic.h>
#include <scl/identity.h>
#include <scl/provider.h>
#include <scl/spdu.h>

int main() {
    scl_consumer_parameters consumer = {};
    scl_provider_parameters provider = {};
    scl_request request = {};
    uint32_t ids[3];
    consumer.safety_data_bytes = provider.safety_data_bytes = scl_type_bytes(SCL_UINT32);
    provider.identity.level = 3;
    scl_spdu_ids(&provider.identity, ids);
    bool works = scl_consumer_storage_bytes(&consumer) >= 4 &&
                 scl_provider_storage_bytes(&provider) >= 4 && scl_crc_finish(0) == 1 &&
                 scl_request_is_zero(&request) && scl_diagnostic_name(SCL_CRC_ERR_OA)[0] == 'C';
    return works ? 0 : 1;
}
