#include "tests/support/support.h"

#define DECODED(bytes) source_from_bytes("file", (bytes), sizeof(bytes) - 1)->text

Test(source, every_way_of_saving_gives_the_same_text) {
    const char *text = "λ1\n2\n";
    cr_assert_str_eq(DECODED("\xEF\xBB\xBFλ1\n2\n"), text);
    cr_assert_str_eq(DECODED("λ1\r\n2\r\n"), text);
    cr_assert_str_eq(DECODED("λ1\r2\r"), text);
    cr_assert_str_eq(DECODED("\xFF\xFE\xBB\x03\x31\0\r\0\n\0\x32\0\n\0"), text);
    cr_assert_str_eq(DECODED("\xFE\xFF\x03\xBB\0\x31\0\n\0\x32\0\n"), text);
    cr_assert_str_eq(DECODED("\xBB\x03\x31\0\n\0\x32\0\n\0"), text);
    cr_assert_str_eq(DECODED("\xFF\xFE\0\0\xBB\x03\0\0"), "λ");
    cr_assert_str_eq(DECODED("\xFF\xFE\x35\xD8\x06\xDF"), "𝜆");
}

Test(source, a_faulty_unit_of_utf_16_or_32_costs_one_character) {
    cr_assert_str_eq(DECODED("\xFF\xFE\x35\xD8\x31\0"), SOURCE_UNDECODABLE "1");
    cr_assert_str_eq(DECODED("\xFE\xFF\xDF\x06\0\x31"), SOURCE_UNDECODABLE "1");
    cr_assert_str_eq(DECODED("\xFF\xFE\x31\0\x35\xD8"), "1" SOURCE_UNDECODABLE);
    cr_assert_str_eq(DECODED("\xFF\xFE\x31\0\x32"), "1" SOURCE_UNDECODABLE);
    cr_assert_str_eq(DECODED("\0\0\xFE\xFF\0\x11\0\0\0\x01\xD7\x06"), SOURCE_UNDECODABLE "𝜆");
    cr_assert_str_eq(DECODED("\xFF\xFE\0\0\x35\xD8\0\0\x31\0\0\0"), SOURCE_UNDECODABLE "1");
}

Test(source, a_legacy_letter_at_the_end_of_a_comment_keeps_the_next_line) {
    cr_assert_str_eq(evaluate("classic", "1 -- caf\xE9\n+ 2").value, "3");
}

Test(source, a_file_that_cannot_be_read_is_named_with_the_reason) {
    Ran ran = shell("mkdir 'dé jà.lam'; varelim run 'dé jà.lam'");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "cannot read dé jà.lam: Is a directory");
}

Test(source, a_file_past_the_limit_ends_with_exit_3) {
    Ran ran = shell("truncate -s 65M big.lam; varelim run big.lam");
    cr_assert_eq(ran.exit_code, 3);
    assert_contains(ran.err, "big.lam is too large: the limit is 64 MB");
}

Test(source, legacy_text_in_json_is_not_changed_in_silence) {
    scratch_file("suite.json", "{\"programs\": [\"fib-imp\"],\n\"summary\": \"caf\xE9\"}");
    Ran ran = shell("varelim bench suite.json -v classic --sizes 3 --rounds 1 -o results.json");
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
    assert_contains(ran.err, "suite.json:2: text that is not UTF-8");
}
