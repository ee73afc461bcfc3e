/* The tables of saws, methods and traffic. */
#include "plots/charts/application_charts.h"
#include "plots/tables/view_table.h"

const plots_view_table plots_application_tables[] = {
    {"Saws",
     "The time from a press of an emergency stop until a saw's output goes off. A missed press "
     "left the saw running. An idle one found it standing, and tested nothing.",
     "saw_stops JOIN runs USING (run_id) GROUP BY point, pressed_at, saw HAVING sum(presses) > 0",
     "sum(missed) DESC, max(stop_max_ms > bound_ms) DESC, max(stop_max_ms) DESC",
     {{"Stop of", "pressed_at", AS_IT_IS},
      {"Saw", "saw", AS_IT_IS},
      {"Presses", "sum(presses)", AS_IT_IS},
      {"Stopped", "sum(stopped)", AS_IT_IS},
      {"Idle", "sum(idle)", AS_IT_IS},
      {"Missed", "sum(missed)", AS_IT_IS},
      {"Mean ms", "sum(stop_mean_ms * stopped) / sum(stopped)", MEAN_MS},
      {"Max ms", "max(stop_max_ms)", MAX_MS},
      {"Bound ms", "max(bound_ms)", MAX_MS}}},
    {"Method calls",
     "Times are those of the answered calls. Over PubSub, executions are counted at the callee; "
     "faulty ones were repeated, were skipped or gave the caller a wrong result.",
     CALLS_WITH_METHODS " GROUP BY point, load",
     "sum(repeated + skipped + wrong_results) > 0 DESC, sum(answered) = 0 DESC,"
     " max(latency_max_ms) DESC",
     {{"Load", "load", AS_IT_IS},
      {"Calls", "sum(sent)", AS_IT_IS},
      {"Answered", "sum(answered)", AS_IT_IS},
      {"Executed", "sum(executions)", AS_IT_IS},
      {"Faulty", "sum(repeated + skipped + wrong_results)", AS_IT_IS},
      {"Mean ms", "sum(latency_mean_ms * answered) / sum(answered)", MEAN_MS},
      {"Max ms", "max(latency_max_ms)", MAX_MS}}},
    {"Traffic",
     "Frames that nobody answers. The delay is one way, and that of the delivered frames.",
     "traffic_results JOIN runs USING (run_id) GROUP BY point, load",
     "1.0 * sum(sent - delivered) / sum(sent) DESC, max(delay_max_ms) DESC",
     {{"Traffic", "load", AS_IT_IS},
      {"Frames", "sum(sent)", AS_IT_IS},
      {"Delivered", "sum(delivered)", AS_IT_IS},
      {"Mean ms", "sum(delay_mean_ms * delivered) / sum(delivered)", MEAN_MS},
      {"Max ms", "max(delay_max_ms)", MAX_MS}}},
    {0},
};
