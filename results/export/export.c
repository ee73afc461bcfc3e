/* Builds the query behind an export: identity, swept values, then the view's other columns. */
#include "results/export/export.h"
#include "results/export/export_format.h"
#include "results/store/connection.h"

#include <errno.h>
#include <locale.h>
#include <string.h>
#include <threads.h>

/* What a view's rows belong to. The view is `v`, and `owner` has the identity. */
typedef struct {
    const char *const identity[7];
    const char *join;
    bool swept;
    const char *order;
} scope;

static const scope of_run = {{"run_id", "study", "point", "replication", "seed", "engine"},
                             "JOIN runs owner USING (run_id)",
                             true,
                             "v.run_id"};
static const scope of_point = {{"study", "point"},
                               "JOIN (SELECT study, point FROM study, points) owner USING (point)",
                               true,
                               "v.point"};
static const scope of_study = {{"study"}, "JOIN study owner USING (study)", false, "v.study"};

typedef struct {
    const char *name;
    const scope *scope;
    /* Within a run, point or study; NULL where each has one row. */
    const char *order;
} view_layout;

static const view_layout study_views[] = {
    {"study", &of_study, NULL},
    {"warnings", &of_study, "v.position"},
    {"points", &of_point, NULL},
    {"point_parameters", &of_point, "v.position"},
    {"measured_bands", &of_point, "v.position"},
    {"fitted_settings", &of_point, "v.position"},
    {"missing_runs", &of_point, "v.replication"},
    {"runs", &of_run, NULL},
    {"run_parameters", &of_run, "v.position"},
};

enum {
    STUDY_VIEW_COUNT = sizeof study_views / sizeof study_views[0],
    VIEW_COUNT = STUDY_VIEW_COUNT + RESULTS_TABLE_COUNT
};

static view_layout layout_of(size_t index) {
    if (index < STUDY_VIEW_COUNT) {
        return study_views[index];
    }
    const results_table *table = results_tables[index - STUDY_VIEW_COUNT];
    return (view_layout){table->view, table->derived ? &of_point : &of_run,
                         table->export_order != NULL ? table->export_order : "v.position"};
}

/* Constant, but C cannot fill it from other files' constants when it compiles. */
static const char *view_names[VIEW_COUNT + 1];

static void list_view_names(void) {
    for (size_t i = 0; i < VIEW_COUNT; i++) {
        view_names[i] = layout_of(i).name;
    }
}

const char *const *results_view_names(void) {
    static once_flag listed = ONCE_FLAG_INIT;
    call_once(&listed, list_view_names);
    return view_names;
}

/* The text, unless it is a plain number. A whole number, such as a seed, keeps all its digits. */
#define SWEPT_VALUE                                                                                \
    "CASE WHEN unit <> '' OR number IS NULL THEN value"                                            \
    " WHEN value = CAST(CAST(value AS INTEGER) AS TEXT) THEN CAST(value AS INTEGER)"               \
    " ELSE number END"
#define SWEPT_ROW " FROM point_parameters p WHERE p.point = owner.point AND p.name = %Q"

static bool append_swept_columns(results_db *db, sqlite3_str *sql, base_error *error) {
    sqlite3_stmt *keys = results_prepare(
        db, "SELECT name, max(unit) FROM point_parameters GROUP BY name ORDER BY min(position)",
        error);
    if (keys == NULL) {
        return false;
    }
    while (sqlite3_step(keys) == SQLITE_ROW) {
        const char *name = results_column_text(keys, 0);
        const char *unit = results_column_text(keys, 1);
        /* No view's column has a dot, so none can share the name. */
        const char *prefix = strchr(name, '.') == NULL ? "sweep." : "";
        sqlite3_str_appendf(sql, ", (SELECT " SWEPT_VALUE SWEPT_ROW ") AS \"%s%w\"", name, prefix,
                            name);
        if (unit[0] != '\0') {
            sqlite3_str_appendf(sql,
                                ", (SELECT number" SWEPT_ROW " AND unit = %Q) AS \"%s%w [%w]\"",
                                name, unit, prefix, name, unit);
        }
    }
    return results_finalize(db, keys, error);
}

static bool is_identity(const scope *owner, const char *column) {
    const char *const *name = owner->identity;
    while (*name != NULL && strcmp(*name, column) != 0) {
        name++;
    }
    return *name != NULL;
}

static bool append_own_columns(results_db *db, const view_layout *view, sqlite3_str *sql,
                               base_error *error) {
    sqlite3_stmt *columns =
        results_prepare(db, "SELECT name FROM pragma_table_info(?) ORDER BY cid", error);
    if (columns == NULL) {
        return false;
    }
    sqlite3_bind_text(columns, 1, view->name, -1, SQLITE_STATIC);
    while (sqlite3_step(columns) == SQLITE_ROW) {
        const char *name = results_column_text(columns, 0);
        if (!is_identity(view->scope, name)) {
            sqlite3_str_appendf(sql, ", v.\"%w\" AS \"%w\"", name, name);
        }
    }
    return results_finalize(db, columns, error);
}

static sqlite3_stmt *prepare_rows(results_db *db, const view_layout *view, base_error *error) {
    sqlite3_str *sql = sqlite3_str_new(db->sqlite);
    for (size_t i = 0; view->scope->identity[i] != NULL; i++) {
        const char *name = view->scope->identity[i];
        sqlite3_str_appendf(sql, "%s owner.%s AS %s", i == 0 ? "SELECT" : ",", name, name);
    }
    bool built = (!view->scope->swept || append_swept_columns(db, sql, error)) &&
                 append_own_columns(db, view, sql, error);
    if (!built) {
        sqlite3_free(sqlite3_str_finish(sql));
        return NULL;
    }
    sqlite3_str_appendf(sql, " FROM %s v %s ORDER BY %s", view->name, view->scope->join,
                        view->scope->order);
    if (view->order != NULL) {
        sqlite3_str_appendf(sql, ", %s", view->order);
    }
    return results_prepare_built(db, sql, error);
}

static bool print_rows(results_db *db, sqlite3_stmt *rows, results_export_format format, FILE *out,
                       base_error *error) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t callers = uselocale(plain);
    (format == RESULTS_JSON ? export_json : export_csv)(rows, out);
    bool written = !ferror(out) && fflush(out) == 0;
    int cause = errno;
    uselocale(callers);
    freelocale(plain);
    bool read = results_finalize(db, rows, error);
    if (!written) {
        results_fail(db, error, "cannot write its rows: %s", strerror(cause));
        errno = cause;
    }
    return read && written;
}

bool results_export(results_db *db, const char *view, results_export_format format, FILE *out,
                    base_error *error) {
    for (size_t i = 0; i < VIEW_COUNT; i++) {
        view_layout layout = layout_of(i);
        if (strcmp(layout.name, view) == 0) {
            sqlite3_stmt *rows = prepare_rows(db, &layout, error);
            return rows != NULL && print_rows(db, rows, format, out, error);
        }
    }
    return results_fail(db, error, "has no view \"%s\"", view);
}
