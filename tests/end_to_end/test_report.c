/* The report of a whole plant, as a reader gets it. */
#include "program.h"

#include <string.h>

/* In YAML's single quotes. It would run a command in gnuplot, and open an element in HTML. */
#define ODD(name) "'" name "`touch ran`\"<i>@x_{y}^%s\\n''&'"
#define IN_HTML "`touch ran`&#34;&#60;i&#62;@x_{y}^%s\\n&#39;&#38;"

// clang-format off
static const char odd_plant[] =
    "format: 1\nname: odd\ndescription: \"</p><i>\\n`touch ran`\"\nengine: fast\nduration: 6s\n"
    "nodes: {" ODD("a") ": {}, " ODD("b") ": {}, " ODD("c") ": {}}\n"
    "network: {topology: ring}\n"
    "partners: {" ODD("p") ": {node: " ODD("a") "}}\n"
    "connections:\n"
    "  " ODD("x") ": {provider: " ODD("a") ", consumer: " ODD("b") ", timeout: 100ms,"
    " demand: {every: 1s, lasts: 500ms}}\n"
    "  " ODD("y") ": {provider: " ODD("b") ", consumer: " ODD("c") ", timeout: 100ms}\n"
    "  " ODD("r") ": {consumer: " ODD("c") ", timeout: 100ms, repeat: 2s,"
    " visits: [{partner: " ODD("p") ", at: 0s, lasts: 1s}]}\n"
    "load: {" ODD("l") ": {kind: pubsub_method, from: " ODD("a") ", to: " ODD("c") ", rate: 2Hz}}\n"
    "saws: {" ODD("w") ": {node: " ODD("c") "}}\n"
    "script: {" ODD("k") ": {saw: " ODD("w") ", input: stop, at: 1s}}\n"
    "faults:\n"
    "  " ODD("s") ": {kind: server_stall, node: " ODD("a") ", at: 5s, lasts: 300ms}\n"
    "  " ODD("e") ": {kind: corruption, connection: " ODD("y") ", at: 5500ms}\n"
    "functions:\n"
    "  " ODD("f") ": {connections: [" ODD("x") ", " ODD("y") "], response_time: 420ms}\n"
    "  " ODD("g") ": {connections: [" ODD("x") "], response_time: 200ms, spurious_trips: 1/h}\n";
// clang-format on

static void assert_in_order(const char *page, const char *const *parts) {
    for (; *parts != NULL; parts++) {
        assert_contains(page, *parts);
        page = strstr(page, *parts);
    }
}

TEST_WITH(scratch_test, names_stay_text_in_every_chart_and_table) {
    scratch_write("odd.yaml", odd_plant);
    sclsim(0, "run", "odd.yaml", "--out", "out");
    assert_string_equal(shell(0, "find . -name ran").out, "");
    shell(0, "cd out/plots; for plot in topology verdict-response-time trip-causes"
             " round-trip-parts series-response-time partner-changes partner-joins disturbances"
             " saw-stop-time method-latency availability; do"
             " grep -qF '`to' $plot.svg && test \"$(head -c 4 $plot.pdf)\" = %PDF ||"
             " { echo $plot >&2; exit 1; }; done; ! grep -F '<i>' *.svg");
    shell(0, "grep -qF 'x`touch ran`\"&lt;i>@x_{y}^%s\\n' out/plots/trip-causes.svg");
    const char *page = shell(0, "sed 's/base64,[^\"]*//' out/report.html").out;
    assert_null(strstr(page, "<i>"));
    assert_null(strstr(page, "://"));
    /* The bounds are 2 x 100 ms + 10 ms for each hop. A Boolean makes a message of 22 bytes. */
    assert_in_order(
        page, WORDS("<h2>Verdicts</h2>", "Not every requirement",
                    ("<td>f" IN_HTML "</td><td>Response time</td><td>420 ms"), "420 ms",
                    "class=\"pass\">pass", "<td>200 ms", "210 ms", "class=\"fail\">fail",
                    "The engine &#34;fast&#34;", "With one replication",
                    "Faults that were injected: 1.", "restarts that were injected: 1.",
                    ("<h3>“g" IN_HTML), "Claim", "Evidence", "Assumptions", "<h3>“f",
                    "Why connections tripped", (IN_HTML "</td><td>stall</td><td>1<"), "time goes",
                    "plots/topology.png", "Connections in series</h2>", "Changing partners</h2>",
                    "Disturbances</h2>", "Residual error", "<td>1</td><td>22</td>",
                    "<td>8</td><td>2.3284e-10</td><td>below", "Repeat it"));
}

TEST_WITH(scratch_test, a_sweep_shows_which_points_pass_and_its_command_repeats_it) {
    scratch_write("s.yaml", "format: 1\nname: s\nengine: fast\nduration: 1s\n"
                            "nodes: {a: {}, b: {}}\n"
                            "connections: {x: {provider: a, consumer: b, timeout: 100ms}}\n"
                            "functions: {f: {connections: [x], response_time: 250ms}}\n"
                            "sweep: {connections.x.timeout: [120ms, 121ms]}\n");
    shell(0, "PATH=/nowhere \"$0\" run s.yaml --set seed=7 --out \"it's \\$out\"");
    assert_in_order(shell(0, "cat it*/report.html").out,
                    WORDS("where all pass: 1 of 2", "<td>120ms</td><td class=\"pass\">",
                          "<td>121ms</td><td class=\"fail\">", "The plots are missing"));
    shell(0, "command=$(sed -n '/--out/{s/<[^>]*>//g;s/&#39;/'\"'\"'/g;p}' it*/report.html) &&"
             " rm s.yaml && cd / && eval \"$command --no-report\"");
    assert_stored("it's $out",
                  "ATTACH 'it''s $out/repeated/results.db' AS again; SELECT count(*), min(a.seed)"
                  " FROM main.runs JOIN again.runs a USING (run_id, fingerprint)",
                  "2|7");
    shell(0, "\"$0\" run it*/scenario.yaml --shard 1/2 --out part;"
             " PATH=/nowhere \"$0\" report part/shard-1-of-2; true");
    assert_in_order(shell(0, "cat part/*/report.html").out,
                    WORDS("Not every requirement", "1 of 2 runs are missing"));
}

int main(void) {
    return unit_run(NULL, NULL);
}
