package io.backlight.cli;

import picocli.CommandLine.ITypeConverter;

/** Reads the name of a gateway or a group. */
final class Name implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
        return Target.name(text);
    }
}
