#include "sim_core/base/files.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <errno.h>
#include <string.h>

TEST(a_path_has_one_slash_between_its_parts) {
    assert_string_equal(file_path_in("a", "b").text, "a/b");
    assert_string_equal(file_path_in("a/", "b").text, "a/b");
    assert_string_equal(file_path_in("", "b").text, "b");
}

TEST_WITH(scratch_test, a_path_that_was_cut_names_no_other_file) {
    /* Cut one byte earlier, it would be a valid path to "x". */
    char folder[PATH_MAX] = "";
    memset(folder, '/', PATH_MAX - 2);
    folder[0] = '.';
    file_path path = file_path_in(folder, "xyz");
    assert_false(file_create(path.text, "a", 1));
    assert_int_equal(errno, ENAMETOOLONG);
    assert_false(folder_create(path.text));
    assert_int_equal(errno, ENAMETOOLONG);
    assert_false(scratch_exists("x") || scratch_exists("xy"));
}

TEST_WITH(scratch_test, nothing_that_exists_is_replaced) {
    assert_true(folder_create("a/b") && folder_create("a/b"));
    assert_true(file_create("a/b/c", "one", 3));
    assert_false(file_create("a/b/c", "two", 3));
    assert_int_equal(errno, EEXIST);
    assert_false(folder_create("a/b/c"));
    assert_int_equal(errno, ENOTDIR);
    assert_true(file_holds("a/b/c", "one", 3));
    assert_false(file_holds("a/b/c", "on", 2));
}

int main(void) {
    return unit_run(NULL, NULL);
}
