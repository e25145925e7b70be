package io.backlight.hub.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventCsvTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\uFF1D1", "\tx", "\rx"})
    void textThatASpreadsheetWouldRunIsMarkedAsText(String text) {
        assertThat(EventCsv.line(Map.of("received", text))).startsWith("\"'" + text + "\",");
    }

    @Test
    void noFormulaFollowsASeparatorOfAnotherLocale() {
        assertThat(EventCsv.line(Map.of("received", "a;=1\n\"b\",c"))).startsWith("\"a;'=1\n\"\"b\"\",c\",");
    }

    @Test
    void numbersStayNumbersAndUnknownFieldsAreKept() {
        assertThat(EventCsv.line(Map.of("seq", new BigDecimal(-1), "later", List.of("x"))))
                .isEqualTo(",,,,,,,,,,,,-1,\"{\"\"later\"\":[\"\"x\"\"]}\"\r\n");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aLongRunOfTabsIsReadOnceAndItsLastCellMarked() {
        assertThat(EventCsv.line(Map.of("received", "a" + "\t".repeat(500_000) + " =1")))
                .contains("\t' =1");
    }
}
