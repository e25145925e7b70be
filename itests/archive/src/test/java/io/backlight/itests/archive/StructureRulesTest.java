package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each rule, on source that breaks it. */
class StructureRulesTest {
    private static final String A = "io.backlight.a.internal";
    private static final JavaSource TOP = JavaSource.of("a", A, "Top", "import " + A + ".x.Middle;");
    private static final JavaSource MIDDLE =
            JavaSource.of("a", A + ".x", "Middle", "import static " + A + ".y.Low.LIMIT;");
    private static final JavaSource LOW = JavaSource.of("a", A + ".y", "Low", "");

    private static StructureRules rules(JavaSource... sources) {
        return new StructureRules(List.of(sources));
    }

    @Test
    void findsACycleThroughThreePackagesAndANameInFull() {
        assertThat(rules(TOP, MIDDLE, LOW).cycles()).isEmpty();
        assertThat(rules(TOP, MIDDLE, JavaSource.of("a", A + ".y", "Low", "new " + A + ".Top()"))
                        .cycles())
                .hasSize(1);
    }

    @Test
    void findsAUseAgainstTheStatedOrderAndAPackageThatIsNotStated() {
        StructureRules rules = rules(TOP, MIDDLE, LOW);
        assertThat(rules.wrongDirections(Map.of("a", List.of("internal", "x", "y"))))
                .isEmpty();
        assertThat(rules.wrongDirections(Map.of("a", List.of("internal", "y", "x"))))
                .singleElement()
                .asString()
                .contains("Middle uses");
        assertThat(rules.wrongDirections(Map.of("a", List.of("internal", "x")))).hasSize(1);
        assertThat(rules.wrongDirections(Map.of())).hasSize(1);
    }

    @Test
    void findsACrowdedPackageAndOneWithNoDescription() {
        StructureRules rules = new StructureRules(IntStream.rangeClosed(0, StructureRules.MAX_CLASSES)
                .mapToObj(i -> JavaSource.of("a", A, "C" + i, ""))
                .toList());
        assertThat(rules.crowdedPackages()).hasSize(1);
        assertThat(rules.undescribedPackages()).hasSize(1);
    }

    @Test
    void findsANamesakeAndAReachIntoAnotherModule() {
        StructureRules rules =
                rules(TOP, MIDDLE, LOW, JavaSource.of("b", "io.backlight.b", "Low", "import " + A + ".Top;"));
        assertThat(rules.namesakes()).hasSize(1);
        assertThat(rules.usesOfForeignInternals()).singleElement().asString().contains("io.backlight.b.Low");
    }
}
