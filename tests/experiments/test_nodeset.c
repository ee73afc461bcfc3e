#include "nodeset/nodeset.h"
#include "scenario/guid.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Freed after each test. */
static scenario_error error;
static reader memory;
static scenario *loaded;
static scenario_point *point;

static int enter(void **state) {
    memory = (reader){.error = &error};
    return scratch_enter(state);
}

static void unload(void) {
    scenario_point_free(point);
    scenario_free(loaded);
    point = NULL;
    loaded = NULL;
}

static int leave(void **state) {
    unload();
    reader_clear(&memory);
    return scratch_leave(state);
}

static const plant_config *load(const char *yaml) {
    unload();
    scratch_write("plant.yaml", yaml);
    loaded = scenario_load("plant.yaml", NULL, 0, &error);
    if (loaded == NULL) {
        fail_msg("%s\n%s", error.text, yaml);
    }
    point = scenario_point_create(loaded, 0);
    return &point->plant;
}

typedef struct {
    const nodeset_file *files;
    size_t count;
    nodeset_imported result;
} importing;

static void import_step(reader *in, void *context) {
    importing *self = context;
    self->result = nodeset_import(in, self->files, self->count);
}

static nodeset_file file_of(const char *path, const char *text) {
    return (nodeset_file){path, text, strlen(text)};
}

static nodeset_imported import(const nodeset_file *files, size_t count) {
    importing self = {.files = files, .count = count};
    if (!reader_try(&memory, import_step, &self)) {
        fail_msg("%s", error.text);
    }
    return self.result;
}

static const char *refusal(const char *text) {
    nodeset_file file = file_of("bad.xml", text);
    assert_false(reader_try(&memory, import_step, &(importing){.files = &file, .count = 1}));
    return error.text;
}

static size_t export_all(const plant_config *plant, nodeset_file *files) {
    for (uint32_t i = 0; i < plant->node_count; i++) {
        files[i] = file_of("node.xml", nodeset_export(&memory, plant, i, "plant.yaml"));
    }
    return plant->node_count;
}

static const char *replaced(const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    assert_non_null(at);
    return reader_format(&memory, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static const char plant_yaml[] =
    "duration: 1s\n"
    "nodes:\n"
    "  'S\xC3\xA4ge <1> & \"2\"': {scan: 4ms, server: {method_scans: 3}}\n"
    "  a: {scan: 2500us}\n"
    "  b: {}\n"
    "connections:\n"
    "  motor: {provider: 'S\xC3\xA4ge <1> & \"2\"', consumer: a, timeout: 123456us,\n"
    "    data: [Int16, Boolean, Float], structure_identifier: Mot\xC3\xB6rhead,\n"
    "    base_id: 72962B91-FA75-4AE6-8D28-B404DC7DAF63, provider_id: 0xE0EA6B40,\n"
    "    provider_level: 2, error_interval_limit: 6min, operator_ack_necessary: false,\n"
    "    non_safety_data: 300}\n"
    "  estop: {provider: 'S\xC3\xA4ge <1> & \"2\"', consumer: [a, b], timeout: 50ms,\n"
    "    mapper: pubsub, publish_interval: 7ms, data: 1500}\n";

static void an_export_has_the_standards_values(void **state) {
    (void)state;
    const char *xml = nodeset_export(&memory, load(plant_yaml), 0, "plant.yaml");
    /* The signature of 7.2.3.5, 0xE2E86173; three scans of 4 ms; and 4 ms + 7 ms. */
    assert_contains(xml, ">3806880115<");
    assert_contains(xml, ">12000<");
    assert_contains(xml, ">11000<");
    assert_contains(xml, ">72962B91-FA75-4AE6-8D28-B404DC7DAF63<");
    assert_contains(xml, "BrowseName=\"1:estop/b\"");
    assert_contains(xml, "BrowseName=\"2:ReadSafetyData\"");
    assert_contains(xml, "BrowseName=\"2:SafetyPDUs\"");
    assert_null(strstr(xml, "SafetyConsumerTimeout"));
}

static void exports_import_to_the_same_exports(void **state) {
    (void)state;
    nodeset_file before[3];
    nodeset_file after[3];
    nodeset_imported got = import(before, export_all(load(plant_yaml), before));
    assert_int_equal(got.mismatches.count + got.assumptions.count, 0);
    const plant_config *plant = load(got.scenario_yaml);
    assert_int_equal(export_all(plant, after), 3);
    for (size_t i = 0; i < 3; i++) {
        assert_string_equal(after[i].bytes, before[i].bytes);
    }
    assert_int_equal(plant->connections[0].timeout_ns, 123456000);
    assert_int_equal(plant->connections[0].non_safety_data_bytes, 300);
    assert_string_equal(plant->connections[2].name, "estop/b");
}

static void one_export_alone_gets_a_partner(void **state) {
    (void)state;
    nodeset_file files[3];
    export_all(load(plant_yaml), files);
    nodeset_imported got = import(&files[1], 1);
    assert_int_equal(got.mismatches.count, 2);
    assert_contains(got.mismatches.texts[0], "no provider has");
    const plant_config *plant = load(got.scenario_yaml);
    assert_int_equal(scl_structure_signature(&plant->connections[0].structure), 0xE2E86173);

    got = import(&files[0], 1);
    assert_int_equal(got.mismatches.count, 0);
    assert_contains(got.assumptions.texts[0], "no consumer expects the provider \"motor\"");
    assert_int_equal(load(got.scenario_yaml)->connections[0].provider_id, 0xE0EA6B40);
}

static void each_mismatch_is_named_and_kept(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"base_id: 7", "expects the SafetyBaseID 00000007-"},
        {"provider_id: 9", "SafetyProviderID 0x00000009, but the provider \"c\" on \"p\" has"},
        {"provider_level: 1", "level 1, but the provider \"c\" on \"p\" has level 3"},
        {"data: [Double]", "expects the SafetyStructureSignature"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        nodeset_file before[2];
        nodeset_file after[2];
        export_all(load(reader_format(&memory,
                                      "duration: 1s\nnodes: {p: {}, q: {}}\nconnections:\n  c: "
                                      "{provider: p, consumer: q, timeout: 1s, expects: {%s}}\n",
                                      cases[i][0])),
                   before);
        nodeset_imported got = import(before, 2);
        assert_int_equal(got.mismatches.count, 1);
        assert_contains(got.mismatches.texts[0], cases[i][1]);
        assert_contains(got.scenario_yaml, cases[i][1]);
        export_all(load(got.scenario_yaml), after);
        assert_string_equal(after[1].bytes, before[1].bytes);
    }
}

static void cloned_machines_are_named(void **state) {
    (void)state;
    nodeset_file files[4];
    export_all(load(plant_yaml), files);
    files[3] = files[0];
    nodeset_imported got = import(files, 4);
    assert_int_equal(got.mismatches.count, 3);
    assert_contains(got.mismatches.texts[0], "has the same SafetyBaseID and SafetyProviderID");
    assert_int_equal(load(got.scenario_yaml)->connection_count, 6);
}

static void partners_are_providers_under_their_own_names(void **state) {
    (void)state;
    nodeset_file files[4];
    export_all(
        load("duration: 1min\nnodes: {robot: {}, cart: {}, m1: {}, m2: {}}\n"
             "partners: {press: {node: m1, provider_id: 1111}, idle: {node: m1},\n"
             "  lathe: {node: m2, provider_id: 2222}}\nconnections:\n"
             "  dock: {consumer: robot, timeout: 1s, visits: [\n"
             "    {partner: press, at: 0s, lasts: 9s}, {partner: lathe, at: 10s, lasts: 9s}]}\n"
             "  park: {consumer: cart, timeout: 1s, mapper: pubsub, publish_interval: 70ms,\n"
             "    visits: [{partner: lathe, at: 0s, lasts: 9s}]}\n"),
        files);
    assert_contains(files[2].bytes, "BrowseName=\"1:press\"");
    assert_null(strstr(files[2].bytes, "dock"));
    assert_contains(memory.warnings[0], "the partner \"idle\" is left out");
    /* One provider for both visitors, with both mappers and the longer delay. */
    assert_null(strstr(files[3].bytes, "SafetyData2DataType"));
    assert_contains(files[3].bytes, ">2222<");
    assert_contains(files[3].bytes, "2:ReadSafetyData");
    assert_contains(files[3].bytes, "2:SafetyPDUs");
    assert_contains(files[3].bytes, ">80000<");
    assert_contains(files[0].bytes, ">00000000-0000-0000-0000-000000000000<");

    nodeset_imported got = import(files, 4);
    assert_int_equal(got.mismatches.count, 0);
    assert_contains(got.assumptions.texts[0], "any others are not checked");
    assert_int_equal(load(got.scenario_yaml)->connections[0].provider_id, 1111);
}

static void the_delay_follows_round_trips_and_names_what_it_lacks(void **state) {
    (void)state;
    scratch_write("m.csv", "id,rtt_ms\n1,20\n2,\n3,93.5\n");
    /* The provider's keys, the connection's, further ones; the delay, and the warning. */
    static const char *const cases[][5] = {
        {"", "", "", ">50000<", NULL},
        {"", "round_trip: 7ms", "", ">7000<", NULL},
        {"", "round_trip: {uniform: [1ms, 9s]}", "", ">9000000<", NULL},
        {"", "round_trip: m.csv", "", ">93500<", "unanswered calls"},
        /* 10 ms * ln(1e6) */
        {"", "round_trip: {exponential: 10ms}", "", ">138156<", "one call in a million"},
        {"jitter: 1ms, server: {stack_delay: 1ms}", "", "", ">50000<", "its jitter, stack_delay"},
        {"", "", "faults: {f: {kind: task_stall, node: p, at: 0s, lasts: 1s}}", ">50000<",
         "stalls"},
        {"", "", "load: {l: {kind: call, from: q, to: p, rate: 1Hz}}", ">50000<", "its load"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const plant_config *plant =
            load(reader_format(&memory,
                               "duration: 1s\nnodes: {p: {%s}, q: {}}\nconnections:\n"
                               "  c: {provider: p, consumer: q, timeout: 1s, %s}\n%s\n",
                               cases[i][0], cases[i][1], cases[i][2]));
        size_t before = memory.warning_count;
        assert_contains(nodeset_export(&memory, plant, 0, "plant.yaml"), cases[i][3]);
        assert_int_equal(memory.warning_count - before, cases[i][4] != NULL);
        if (cases[i][4] != NULL) {
            assert_contains(memory.warnings[before], cases[i][4]);
        }
    }
}

static const char typed_yaml[] =
    "duration: 1s\nnodes: {p: {}, q: {}}\nconnections:\n"
    "  c: {provider: p, consumer: q, timeout: 1s, data: [Float], mapper: pubsub}\n";

static void a_provider_may_leave_out_its_signature_and_interface(void **state) {
    (void)state;
    nodeset_file files[2] = {{.bytes = ""}, {.bytes = ""}};
    export_all(load(typed_yaml), files);
    files[0] = file_of("p.xml", replaced(replaced(files[0].bytes, "2:SafetyPDUs", "2:Other"),
                                         "2:SafetyStructureSignature\"", "2:Other\""));
    nodeset_imported got = import(files, 2);
    assert_int_equal(got.mismatches.count, 0);
    assert_contains(got.assumptions.texts[0], "is not checked");
    const connection_config *connection = load(got.scenario_yaml)->connections;
    assert_int_equal(connection->structure.fields[0], SCL_FLOAT);
    assert_int_equal(connection->expects.structure.field_count, 0);
}

static void other_fields_under_the_same_signature_are_named(void **state) {
    (void)state;
    nodeset_file files[2] = {{.bytes = ""}, {.bytes = ""}};
    export_all(load(typed_yaml), files);
    files[1] = file_of("q.xml", replaced(replaced(files[1].bytes, "\"i=10\"", "\"i=6\""),
                                         "2:SafetyStructureIdentifier", "2:Other"));
    nodeset_imported got = import(files, 2);
    assert_int_equal(got.mismatches.count, 1);
    assert_contains(got.mismatches.texts[0], "has other fields");
}

#define HEAD(first, second)                                                                        \
    "<?xml version='1.0' encoding='utf-8'?>\n<u:UANodeSet xmlns:u='x' xmlns:t='y'>"                \
    "<u:NamespaceUris><u:Uri>" first "</u:Uri><u:Uri>" second "</u:Uri></u:NamespaceUris>\n"
#define SAFETY "http://opcfoundation.org/UA/Safety"
#define TO(type, id) "<u:Reference ReferenceType='" type "'>" id "</u:Reference>"
#define FROM(type, id) "<u:Reference ReferenceType='" type "' IsForward='0'> " id " </u:Reference>"
#define NODE(kind, id, name, references, rest)                                                     \
    "<u:" kind " NodeId='" id "' BrowseName='" name "'><u:References>" references                  \
    "</u:References>" rest "</u:" kind ">\n"
#define VALUE(owner, name, type, text)                                                             \
    NODE("UAVariable", owner name, "1:" name, FROM("Prop", owner),                                 \
         "<u:Value><t:" type ">" text "</t:" type "></u:Value>")
#define IDS(owner)                                                                                 \
    VALUE(owner, "SafetyBaseIDConfigured", "Guid",                                                 \
          "<t:String>72962b91-fa75-4ae6-8d28-b404dc7daf63</t:String>")                             \
    VALUE(owner, "SafetyProviderIDConfigured", "UInt32", "0")                                      \
    VALUE(owner, "SafetyProviderIDActive", "UInt32", "\n 77\n")                                    \
    VALUE(owner, "SafetyStructureSignature", "UInt32", "3806880115")
#define ALIASES "<u:Aliases><u:Alias Alias='Prop'>i=46</u:Alias></u:Aliases>"

/* clang-format off */
/* A maker's types, with its namespace first. The provider's level is set on the type. */
static const char types_xml[] = HEAD("urn:maker", SAFETY) ALIASES
    NODE("UAObjectType", "ns=1;i=1", "1:Base", FROM("i=45", "ns=2;i=1003")
         TO("HasSubtype", "ns=1;i=002") TO("HasComponent", "ns=1;s=T"), "")
    NODE("UAObjectType", "ns=1;i=2", "1:Drive", "", "")
    NODE("UAObject", "ns=1;s=T", "2:Parameters", TO("i=37", "i=78"), "")
    VALUE("ns=1;s=T", "SafetyProviderLevel", "Byte", "2")
    NODE("UAObject", "ns=1;i=9", "1:Declared", TO("i=40", "ns=2;i=1005") TO("i=37", "i=78"), "")
    NODE("UADataType", "ns=1;i=3", "1:Speed", FROM("i=45", "Int16"), "")
    NODE("UADataType", "ns=1;i=4", "1:Head", FROM("i=45", "i=22"),
         "<u:Definition><u:Field Name='a' DataType='ns=1;i=3'/></u:Definition>")
    NODE("UADataType", "ns=1;i=5", "1:Whole", FROM("i=45", "ns=1;i=4"),
         "<u:Definition><u:Field Name='b' DataType='i=1'/><u:Field Name='c' DataType='Float'/>"
         "</u:Definition>")
    "</u:UANodeSet>";

static const char drive_xml[] = HEAD(SAFETY, "urn:drive") ALIASES
    NODE("UAObject", "ns=2;s=p", "2:Out.1/a", FROM("i=35", "ns=1;i=5002")
         TO("i=40", "nsu=urn:maker;i=2") TO("i=49", "ns=2;s=P") TO("i=47", "ns=2;s=m"), "")
    NODE("UAObject", "ns=2;s=P", "1:Parameters", "", "")
    IDS("ns=2;s=P")
    VALUE("ns=2;s=P", "SafetyStructureIdentifier", "String", "Mot\xC3\xB6rhead")
    VALUE("ns=2;s=P", "SafetyProviderDelay", "UInt32", "24000")
    NODE("UAMethod", "ns=2;s=m", "1:ReadSafetyData", TO("Prop", "ns=2;s=o"), "")
    NODE("UAVariable", "ns=2;s=o", "OutputArguments", "",
         "<u:Value><t:ListOfExtensionObject><t:ExtensionObject><t:Body><t:Argument>"
         "<t:Name>OutSafetyData</t:Name><t:DataType><t:Identifier>nsu=urn:maker;i=5</t:Identifier>"
         "</t:DataType></t:Argument></t:Body></t:ExtensionObject></t:ListOfExtensionObject>"
         "</u:Value>")
    "</u:UANodeSet>";

/* It leaves out everything optional. */
static const char panel_xml[] = HEAD(SAFETY, "urn:drive") ALIASES
    NODE("UAObject", "ns=2;s=p", "2:In.1/\xC3\xA4", FROM("Organizes", "ns=1;i=5002")
         TO("HasTypeDefinition", "ns=1;i=1005"), "")
    NODE("UAObject", "ns=2;s=P", "1:Parameters", FROM("i=47", "ns=2;s=p"), "")
    IDS("ns=2;s=P")
    VALUE("ns=2;s=P", "SafetyProviderLevel", "Byte", "2")
    VALUE("ns=2;s=P", "SafetyConsumerIDConfigured", "UInt32", "5")
    VALUE("ns=2;s=P", "SafetyConsumerTimeout", "UInt32", "80000")
    VALUE("ns=2;s=P", "SafetyErrorIntervalLimit", "UInt16", "60")
    VALUE("ns=2;s=P", "SafetyOperatorAckNecessary", "Boolean", "0")
    "</u:UANodeSet>";
/* clang-format on */

/* The text has no character beyond U+00FF. A `width` of 1 gives Windows-1252. */
static nodeset_file encoded(const char *mark, size_t width, size_t low_byte_at, const char *text) {
    char *bytes = reader_alloc(&memory, 2 * strlen(text) + 4, 1);
    size_t size_bytes = (size_t)(stpcpy(bytes, mark) - bytes);
    for (const char *at = text; *at != '\0'; at++, size_bytes += width) {
        bytes[size_bytes + low_byte_at] = (char)(*at == '\xC3' ? *++at + 0x40 : *at);
    }
    return (nodeset_file){"dir/panel.NodeSet2.xml", bytes, size_bytes};
}

static void another_tools_files_are_understood(void **state) {
    (void)state;
    const nodeset_file panels[] = {
        file_of("panel.xml", panel_xml),
        file_of("panel.xml", replaced(panel_xml, "utf-8", "utf-16")),
        file_of("panel.xml", replaced(panel_xml, "<", "\xEF\xBB\xBF<")),
        encoded("\xFF\xFE", 2, 0, panel_xml),
        encoded("\xFE\xFF", 2, 1, replaced(panel_xml, "utf-8", "utf-16")),
        encoded("", 2, 0, panel_xml),
        encoded("", 1, 0, panel_xml),
        encoded("", 1, 0, replaced(panel_xml, "utf-8", "ISO-8859-1")),
    };
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        nodeset_file files[] = {file_of("drive.xml", drive_xml), panels[i],
                                file_of("types.xml", types_xml)};
        nodeset_imported got = import(files, 3);
        assert_int_equal(got.mismatches.count, 0);
        const plant_config *plant = load(got.scenario_yaml);
        assert_int_equal(plant->node_count, 2);
        assert_int_equal(plant->connection_count, 1);
        const connection_config *c = plant->connections;
        assert_string_equal(c->name, "In-1-\xC3\xA4");
        assert_string_equal(plant->nodes[c->consumer].name, "panel");
        assert_int_equal(plant->nodes[0].scan_ns * plant->nodes[0].server.method_scans, 24000000);
        assert_string_equal(guid_text(&memory, c->base_id), "72962B91-FA75-4AE6-8D28-B404DC7DAF63");
        assert_int_equal(scl_structure_signature(&c->structure), 0xE2E86173);
        assert_true(c->provider_id == 77 && c->consumer_id == 5 && c->provider_level == 2);
        assert_true(c->timeout_ns == 80000000 && c->error_interval_limit_min == 60);
        assert_false(c->operator_ack_necessary);
    }
}

static void a_member_that_is_left_out_is_not_another_device_s(void **state) {
    (void)state;
    const char *name = "<u:UAVariable NodeId='ns=2;s=PSafetyConsumerTimeout' BrowseName='1:Safety";
    const char *lacking =
        replaced(replaced(panel_xml, name, "<u:UAVariable NodeId='ns=2;s=x' BrowseName='"),
                 FROM("i=47", "ns=2;s=p"),
                 FROM("i=47", "ns=2;s=p") TO("Prop", "ns=2;s=PSafetyConsumerTimeout"));
    nodeset_file files[] = {file_of("a.xml", panel_xml), file_of("b.xml", lacking)};
    assert_false(reader_try(&memory, import_step, &(importing){.files = files, .count = 2}));
    assert_contains(error.text, "on \"b\" has no value for SafetyConsumerTimeout");
}

static void a_signature_that_belies_its_structure_is_named(void **state) {
    (void)state;
    nodeset_file files[] = {file_of("drive.xml", drive_xml), file_of("panel.xml", panel_xml),
                            file_of("types.xml", replaced(types_xml, "Float", "Double"))};
    nodeset_imported got = import(files, 3);
    assert_int_equal(got.mismatches.count, 1);
    assert_contains(got.mismatches.texts[0], "drive.xml:3: the provider \"Out.1/a\" on \"drive\" "
                                             "has the SafetyStructureSignature 0xE2E86173, but");
}

static void a_name_cannot_leave_its_comment(void **state) {
    (void)state;
    nodeset_file file = file_of(
        "a\nseed: 5.xml", replaced(panel_xml, "In.1", "x&#10;seed: 6&#x85;seed: 7&#x2028;seed: 8"));
    load(import(&file, 1).scenario_yaml);
    assert_int_equal(point->seed, 1);
}

static void bad_files_are_refused_with_their_line(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {">80000<", ">80 ms<", "bad.xml:13:1: SafetyConsumerTimeout: \"80 ms\" is not a UInt32"},
        {">80000<", ">4294967296<", "is not a UInt32"},
        {">60<", ">61<", "bad.xml:3:1: the consumer \"In.1/\xC3\xA4\" on \"bad\": SafetyError"},
        {"1:SafetyProviderLevel", "1:Other", "has no value for SafetyProviderLevel"},
        {"ns=1;i=1005", "ns=3;i=1005", "bad.xml:3:1: the NodeId \"ns=3;i=1005\" names a namespace"},
        {"'Organizes'", "'Holds'", "\"Holds\" is neither a NodeId nor an alias"},
        {"NodeId='ns=2;s=P'", "NodeId='ns=2;s=p'",
         "bad.xml:4:1: its NodeId is also that of line 3"},
        {"ns=1;i=1005", "i=58", "bad.xml: it holds no instance"},
        {">60<", ">\xE4<", "bad.xml:14:"},
        {"</u:UANodeSet>", "", "bad.xml:16:1: cannot be read as XML"},
        {"\n", "<!DOCTYPE a [<!ENTITY e SYSTEM 'secret.txt'>]>", "it declares an entity"},
        {"\n", "<!DOCTYPE a [<!ENTITY % e SYSTEM 'secret.txt'> %e;]>", "it declares an entity"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(refusal(replaced(panel_xml, cases[i][0], cases[i][1])), cases[i][2]);
    }
    assert_contains(refusal(""), "bad.xml");
    assert_contains(refusal("<html/>"), "this is no NodeSet2 file");
}

static void an_external_subset_is_not_loaded(void **state) {
    (void)state;
    scratch_write("subset.dtd", "<!ENTITY name 'loaded'> this is no DTD");
    nodeset_file file =
        file_of("panel.xml", replaced(panel_xml, "\n", "<!DOCTYPE a SYSTEM 'subset.dtd'>"));
    assert_int_equal(load(import(&file, 1).scenario_yaml)->connection_count, 1);
}

#define nodeset_test(test) cmocka_unit_test_setup_teardown(test, enter, leave)

int main(void) {
    const struct CMUnitTest tests[] = {
        nodeset_test(an_export_has_the_standards_values),
        nodeset_test(exports_import_to_the_same_exports),
        nodeset_test(one_export_alone_gets_a_partner),
        nodeset_test(each_mismatch_is_named_and_kept),
        nodeset_test(cloned_machines_are_named),
        nodeset_test(partners_are_providers_under_their_own_names),
        nodeset_test(the_delay_follows_round_trips_and_names_what_it_lacks),
        nodeset_test(a_provider_may_leave_out_its_signature_and_interface),
        nodeset_test(other_fields_under_the_same_signature_are_named),
        nodeset_test(another_tools_files_are_understood),
        nodeset_test(a_member_that_is_left_out_is_not_another_device_s),
        nodeset_test(a_signature_that_belies_its_structure_is_named),
        nodeset_test(a_name_cannot_leave_its_comment),
        nodeset_test(bad_files_are_refused_with_their_line),
        nodeset_test(an_external_subset_is_not_loaded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
