package io.backlight.cli.model;

import picocli.CommandLine.ITypeConverter;

/** Reads the name of a gateway or a group. */
public final class NameConverter implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
        return DisplayAddress.name(text);
    }
}
