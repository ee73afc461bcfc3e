/* The plant's saws, each on a safety CPU beside its node's PLC. That CPU reads its inputs at the
 * start of a cycle and sets its outputs at the start of the next. The PLC's scan carries the
 * emergency stops between it and the safety connections. */
#ifndef MODELS_APPLICATIONS_SAW_SAW_H
#define MODELS_APPLICATIONS_SAW_SAW_H

#include "models/plant/plant.h"
#include "models/runtime/journal.h"

typedef struct saw saw;

/* After the plant's connections have been made. */
saw *saws_start(plant *models, const plant_config *config, plant_journal *journal);

saw_measurements saws_measure(const saw *saws, uint32_t index);

#endif
