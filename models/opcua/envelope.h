/* What requests and responses share: the framing up to the service's type id, and the parts of
 * their bodies that are alike. */
#ifndef MODELS_OPCUA_ENVELOPE_H
#define MODELS_OPCUA_ENVELOPE_H

#include "opcua/message.h"

#define UA_SECURITY_POLICY_NONE "http://opcfoundation.org/UA/SecurityPolicy#None"
#define UA_ANONYMOUS_POLICY "anonymous"

enum {
    UA_SECURITY_MODE_NONE = 1,
    UA_CHANNEL_LIFETIME_MS = 600000,
    UA_SESSION_TIMEOUT_MS = 60000,
};

typedef enum { UA_REQUEST, UA_RESPONSE } ua_direction;

/* For UA_HELLO this includes the buffer sizes. */
void ua_put_envelope(ua_writer *out, ua_direction direction, ua_service service,
                     const ua_header *header);
ua_service ua_get_envelope(ua_reader *in, ua_direction direction, ua_header *header);

/* Fills in the message's size, and returns it; 0 if it did not fit. */
size_t ua_close_envelope(ua_writer *out);

void ua_put_application(ua_writer *out, ua_direction sender);
void ua_skip_application(ua_reader *in);
/* With security None, nonces are not secret and signatures are empty. */
void ua_put_nonce(ua_writer *out);
void ua_put_no_signature(ua_writer *out);

/* Method arguments, each a Variant. */
void ua_put_byte_argument(ua_writer *out, uint8_t value);
void ua_put_u32_argument(ua_writer *out, uint32_t value);
uint8_t ua_get_byte_argument(ua_reader *in);
uint32_t ua_get_u32_argument(ua_reader *in);

enum { UA_REQUEST_SPDU_ARGUMENTS = 3, UA_RESPONSE_SPDU_ARGUMENTS = 9 };
void ua_put_request_spdu(ua_writer *out, const scl_request *spdu);
void ua_get_request_spdu(ua_reader *in, scl_request *spdu);

#endif
