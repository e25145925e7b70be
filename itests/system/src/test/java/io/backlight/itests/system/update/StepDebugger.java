package io.backlight.itests.system.update;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.request.ClassPrepareRequest;
import io.backlight.itests.harness.Sandbox;
import java.util.List;
import java.util.Map;

/** Halts a gateway's JVM as it enters one of some methods, so that the product needs no hook to be killed at a step. */
final class StepDebugger {
    private final VirtualMachine jvm;
    private final Map<String, List<String>> methodsByClass;

    StepDebugger(int port, Map<String, List<String>> methodsByClass) {
        this.methodsByClass = methodsByClass;
        AttachingConnector connector = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(each -> each.name().equals("com.sun.jdi.SocketAttach"))
                .findAny()
                .orElseThrow();
        var arguments = connector.defaultArguments();
        arguments.get("hostname").setValue(Sandbox.LOOPBACK);
        arguments.get("port").setValue(Integer.toString(port));
        jvm = Sandbox.io(() -> connector.attach(arguments));
        for (String name : methodsByClass.keySet()) {
            ClassPrepareRequest request = jvm.eventRequestManager().createClassPrepareRequest();
            request.addClassFilter(name);
            request.enable();
            jvm.classesByName(name).forEach(this::watch);
        }
    }

    static String jvmOption(int port) {
        return "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=" + Sandbox.LOOPBACK + ":" + port;
    }

    /** Lets so many entries pass, and names the method at which all threads then stand. */
    String haltAfter(int entries) {
        for (int passed = 0; ; ) {
            EventSet events = Sandbox.io(() -> jvm.eventQueue().remove(60_000));
            assertThat((Object) events).as("step %d of the install", passed).isNotNull();
            for (Event event : events) {
                if (event instanceof ClassPrepareEvent prepared) {
                    watch(prepared.referenceType());
                } else if (event instanceof BreakpointEvent hit && passed++ == entries) {
                    return hit.location().method().name();
                }
            }
            events.resume();
        }
    }

    private void watch(ReferenceType type) {
        for (String method : methodsByClass.get(type.name())) {
            assertThat(type.methodsByName(method))
                    .as("%s.%s", type.name(), method)
                    .hasSize(1);
            jvm.eventRequestManager()
                    .createBreakpointRequest(type.methodsByName(method).get(0).location())
                    .enable();
        }
    }
}
