package io.backlight.fleet;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks an option such as {@code --tls-ca} that {@link EnvironmentDefaults} takes from {@code BACKLIGHT_TLS_CA}. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface FromEnvironment {}
