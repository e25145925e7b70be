package io.backlight.itests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'a':1.0}           | true
            {'b':{'c':[1,2]}}   | true
            {'a':2}             | false
            {'a':'1'}           | false
            {'b':{'c':[1]}}     | false
            {'missing':{}}      | false
            """)
    void aPatternMatchesOnlyWhatHasAllOfIt(String pattern, boolean matches) {
        assertThat(Jsons.matches(Jsons.json("{'a':1,'b':{'c':[1,2],'d':0}}"), Jsons.json(pattern)))
                .isEqualTo(matches);
    }
}
