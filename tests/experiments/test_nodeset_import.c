/* NodeSets as other tools write them. */
#include "experiments/input/guid.h"
#include "nodeset_rig.h"

#include <string.h>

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
#define END "</u:UANodeSet>"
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

TEST_WITH(nodeset_test, another_tools_files_are_understood) {
    const nodeset_file panels[] = {
        file_of("panel.xml", panel_xml),
        file_of("panel.xml", replaced(panel_xml, "utf-8", "utf-16")),
        file_of("panel.xml", replaced(panel_xml, "<", "\xEF\xBB\xBF<")),
        encoded("\xFF\xFE", 2, 0, panel_xml),
        encoded("\xFE\xFF", 2, 1, replaced(panel_xml, "utf-8", "utf-16")),
        encoded("", 2, 0, panel_xml),
        encoded("", 1, 0, panel_xml),
        encoded("", 1, 0, replaced(panel_xml, "utf-8", "ISO-8859-1")),
        /* Two of its bytes happen to be a character of UTF-8. */
        encoded("", 1, 0,
                replaced(replaced(panel_xml, "utf-8", "ISO-8859-1"), END, "<!-- \xC4\xA7 -->" END)),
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

/* With one change to the file at `index` among drive, panel and types. */
static nodeset_imported import_changed(size_t index, const char *old, const char *new) {
    nodeset_file files[] = {file_of("drive.xml", drive_xml), file_of("panel.xml", panel_xml),
                            file_of("types.xml", types_xml)};
    files[index] = file_of(files[index].path, replaced(files[index].bytes, old, new));
    return import(files, COUNT_OF(files));
}

TEST_WITH(nodeset_test, other_tools_habits_change_nothing) {
    static const struct {
        size_t file;
        const char *old, *new;
    } habits[] = {
        /* clang-format off */
        {1, FROM("Organizes", "ns=1;i=5002"), FROM("Organizes", "ns=1;i=5002") TO("i=37", "i=78")},
        {1, END, VALUE("ns=2;s=P", "SafetyConsumerIDActive", "UInt32", "")
                 VALUE("ns=2;s=P", "SafetyBaseIDActive", "Guid", " <t:String/> ")
                 VALUE("ns=2;s=P", "SafetyStructureIdentifier", "String", "") END},
        {1, "<t:UInt32>80000</t:UInt32>",
            "<t:Variant><t:Value><t:UInt32>80000</t:UInt32></t:Value></t:Variant>"},
        /* A maker's own member with a name of the standard's. */
        {1, END, NODE("UAVariable", "ns=2;i=1", "2:SafetyConsumerTimeout", FROM("Prop", "ns=2;s=P"),
                      "<u:Value><t:UInt32>80</t:UInt32></u:Value>") END},
        /* The value is left to the type of Parameters. */
        {1, VALUE("ns=2;s=P", "SafetyOperatorAckNecessary", "Boolean", "0"),
            NODE("UAObjectType", "ns=2;s=T", "2:Own", FROM("i=40", "ns=2;s=P"), "")
            VALUE("ns=2;s=T", "SafetyOperatorAckNecessary", "Boolean", "0")},
        {2, "<u:Field Name='b'", "<u:Field Name='a' DataType='ns=1;i=3'/><u:Field Name='b'"},
        /* Only the signature leads to the structure, in another file. */
        {0, "1:ReadSafetyData", "1:Other"},
        /* clang-format on */
    };
    const char *usual = import_changed(0, END, END).scenario_yaml;
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        assert_string_equal(
            import_changed(habits[i].file, habits[i].old, habits[i].new).scenario_yaml, usual);
    }
}

TEST_WITH(nodeset_test, what_the_standard_forbids_is_named) {
    assert_contains(
        import_changed(1, "ns=1;i=1005", "i=58").scenario_yaml,
        "# Mismatches:\n# - panel.xml:3: \"In.1/\xC3\xA4\" has safety parameters, but is no");
    assert_contains(import_changed(2, "Name='b'", "Name='b' IsOptional='true'").scenario_yaml,
                    "is no SafetyData: its field \"b\"");
}

TEST_WITH(nodeset_test, a_guessed_scan_keeps_the_delay) {
    const plant_config *plant = load(import_changed(0, ">24000<", ">25000<").scenario_yaml);
    assert_between(plant->nodes[0].scan_ns * plant->nodes[0].server.method_scans, 24999001,
                   25000000);
    plant = load(import_changed(0, ">24000</t:UInt32></u:Value></u:UAVariable>",
                                ">6000</t:UInt32></u:Value></u:UAVariable>" VALUE(
                                    "ns=2;s=P", "SafetyPubSubImplemented", "Boolean", "1"))
                     .scenario_yaml);
    assert_int_equal(plant->nodes[0].scan_ns + plant->connections[0].publish_interval_ns, 6000000);
}

TEST_WITH(nodeset_test, a_member_that_is_left_out_is_not_another_device_s) {
    const char *name = "<u:UAVariable NodeId='ns=2;s=PSafetyConsumerTimeout' BrowseName='1:Safety";
    const char *lacking =
        replaced(replaced(panel_xml, name, "<u:UAVariable NodeId='ns=2;s=x' BrowseName='"),
                 FROM("i=47", "ns=2;s=p"),
                 FROM("i=47", "ns=2;s=p") TO("Prop", "ns=2;s=PSafetyConsumerTimeout"));
    nodeset_file files[] = {file_of("a.xml", panel_xml), file_of("b.xml", lacking)};
    assert_contains(refusal(files, 2), "on \"b\" has no value for SafetyConsumerTimeout");
}

TEST_WITH(nodeset_test, a_signature_that_belies_its_structure_is_named) {
    nodeset_imported got = import_changed(2, "Float", "Double");
    assert_int_equal(got.mismatches.count, 1);
    assert_contains(got.mismatches.items[0], "drive.xml:3: the provider \"Out.1/a\" on \"drive\" "
                                             "has the SafetyStructureSignature 0xE2E86173, but");
}

TEST_WITH(nodeset_test, a_name_cannot_leave_its_comment) {
    nodeset_file file = file_of(
        "a\nseed: 5.xml", replaced(panel_xml, "In.1", "x&#10;seed: 6&#x85;seed: 7&#x2028;seed: 8"));
    load(import(&file, 1).scenario_yaml);
    assert_int_equal(point->seed, 1);
}

static const char *refusal_of(const char *text) {
    nodeset_file file = file_of("bad.xml", text);
    return refusal(&file, 1);
}

TEST_WITH(nodeset_test, bad_files_are_refused_with_their_line) {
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
        assert_contains(refusal_of(replaced(panel_xml, cases[i][0], cases[i][1])), cases[i][2]);
    }
    assert_contains(refusal_of(replaced(
                        panel_xml, END,
                        VALUE("ns=2;s=P", "SafetyStructureIdentifier", "String", "a&#13;") END)),
                    "bad.xml:16:1: SafetyStructureIdentifier: ");
    assert_contains(refusal_of(""), "bad.xml");
    assert_contains(refusal_of("<html/>"), "this is no NodeSet2 file");
}

TEST_WITH(nodeset_test, an_external_subset_is_not_loaded) {
    scratch_write("subset.dtd", "<!ENTITY name 'loaded'> this is no DTD");
    nodeset_file file =
        file_of("panel.xml", replaced(panel_xml, "\n", "<!DOCTYPE a SYSTEM 'subset.dtd'>"));
    assert_int_equal(load(import(&file, 1).scenario_yaml)->connection_count, 1);
}

int main(void) {
    return unit_run(NULL, NULL);
}
