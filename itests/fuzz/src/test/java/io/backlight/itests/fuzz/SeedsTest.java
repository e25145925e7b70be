package io.backlight.itests.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs each target on its seeds, so that none comes to fuzz only the way to its first refusal. */
class SeedsTest {
    @TempDir
    Path scratch;

    @TestFactory
    Stream<DynamicTest> eachTargetAcceptsItsGoodSeedsAndRefusesItsBadOnes() throws Exception {
        List<FuzzTarget> targets = TargetSet.all(scratch);
        assertThat(targets).map(FuzzTarget::name).doesNotHaveDuplicates().contains("command", "journal", "pem");
        return targets.stream()
                .map(target -> DynamicTest.dynamicTest(target.name(), () -> {
                    assertThat(target.good()).isNotEmpty();
                    assertThat(target.bad()).isNotEmpty();
                    for (byte[] seed : target.good()) {
                        assertThat(target.check(seed))
                                .as("%s", Text.quote(new String(seed, UTF_8)))
                                .isEmpty();
                    }
                    for (byte[] seed : target.bad()) {
                        assertThat(target.check(seed))
                                .as("%s", Text.quote(new String(seed, UTF_8)))
                                .isPresent();
                    }
                }));
    }
}
