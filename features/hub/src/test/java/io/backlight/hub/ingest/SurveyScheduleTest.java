package io.backlight.hub.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.fleet.survey.SurveyCoverage;
import io.backlight.hub.ingest.FleetSurveyor.SurveyResult;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class SurveyScheduleTest {
    private long nanos;
    private final SurveySchedule schedule = new SurveySchedule(() -> nanos);

    @Test
    void aSurveyThatBeganBeforeAConnectionWasLostProvesNothing() {
        int ticket = schedule.begin();
        schedule.reconnected();
        schedule.finished(ticket, result(SurveyCoverage.COMPLETE));
        assertThat(schedule.completeness().isComplete()).isFalse();
        assertThat(schedule.isDue()).isTrue();
    }

    @Test
    void whatFellShortIsTriedAgainAtGrowingIntervals() {
        assertDueAfter(result(SurveyCoverage.COMPLETE, "gw1"), Duration.ofSeconds(2));
        assertDueAfter(result(SurveyCoverage.LIST_CUT), Duration.ofSeconds(4));
        assertDueAfter(result(SurveyCoverage.COMPLETE), SurveySchedule.PERIOD);
        assertDueAfter(result(SurveyCoverage.ONLINE_ONLY), SurveySchedule.PERIOD);
    }

    @Test
    void aBrokerIsBelievedOverTheDatabaseOnlyOnceTheGatewaysHaveHadTimeToReturn() {
        nanos += SurveySchedule.PERIOD.toNanos();
        schedule.reconnected();
        assertThat(schedule.brokerIsSettled()).isFalse();
        nanos += SurveySchedule.SETTLING.toNanos();
        assertThat(schedule.brokerIsSettled()).isTrue();
    }

    @Test
    void aHubThatFellBehindIsIncompleteUntilItHasCaughtUpAndReadTheFleetAgain() {
        schedule.finished(schedule.begin(), result(SurveyCoverage.COMPLETE));
        int begunBefore = schedule.begin();
        schedule.fellBehind();
        schedule.finished(begunBefore, result(SurveyCoverage.COMPLETE));
        assertThat(schedule.completeness().coverage()).isEqualTo("reading");
        assertThat(schedule.isDue()).isFalse();
        nanos += SurveySchedule.FIRST_RETRY.toNanos();
        assertThat(schedule.isDue()).isTrue();
    }

    private void assertDueAfter(SurveyResult result, Duration pause) {
        schedule.finished(schedule.begin(), result);
        nanos += pause.toNanos() - 1;
        assertThat(schedule.isDue()).isFalse();
        nanos++;
        assertThat(schedule.isDue()).isTrue();
    }

    private static SurveyResult result(SurveyCoverage coverage, String... unread) {
        return new SurveyResult(coverage, new TreeSet<>(List.of(unread)));
    }
}
