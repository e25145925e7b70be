package io.backlight.launcher.update;

/** A set that runs but is not yet kept. The updater bundle's thread gives the verdict; the launcher's acts on it. */
final class UpdateTrial {
    private final UpdateOrder order;
    private final BundleSet set;
    private final long beganNanos;
    private volatile String lacking = "the updater did not report";

    UpdateTrial(UpdateOrder order, BundleSet set, long beganNanos) {
        this.order = order;
        this.set = set;
        this.beganNanos = beganNanos;
    }

    UpdateOrder order() {
        return order;
    }

    BundleSet set() {
        return set;
    }

    /** What still keeps the set from passing; empty once nothing does. */
    void report(String stillLacking) {
        lacking = stillLacking;
    }

    String lacking() {
        return lacking;
    }

    boolean isOverdue(long nowNanos) {
        return nowNanos - beganNanos > order.terms().limit().toNanos();
    }
}
