/* Taking back what was drawn, when the runs that it shows change. */
#ifndef PLOTS_REPORT_WITHDRAW_H
#define PLOTS_REPORT_WITHDRAW_H

/* Removes the report in `folder`, and the plots that were drawn for it, as far as it can. Other
 * files in plots/ stay. */
void plots_withdraw_report(const char *folder);

#endif
