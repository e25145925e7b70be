package io.backlight.itests.containers.standin;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** A Metatype file, read as Kura reads it: by itself, and not through the Metatype service. */
public record MetatypeFile(
        String ocdId,
        String pid,
        boolean factory,
        Map<String, Object> defaults,
        List<String> required,
        List<String> passwords) {
    public static MetatypeFile read(InputStream xml) throws Exception {
        Document document =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(xml);
        Element designate = (Element) document.getElementsByTagName("Designate").item(0);
        boolean factory = designate.hasAttribute("factoryPid");
        MetatypeFile file = new MetatypeFile(
                ((Element) document.getElementsByTagName("OCD").item(0)).getAttribute("id"),
                designate.getAttribute(factory ? "factoryPid" : "pid"),
                factory,
                new HashMap<>(),
                new ArrayList<>(),
                new ArrayList<>());
        NodeList attributes = document.getElementsByTagName("AD");
        for (int i = 0; i < attributes.getLength(); i++) {
            file.add((Element) attributes.item(i));
        }
        return file;
    }

    /** Kura takes an empty default for none, and cuts one at its first comma that is not escaped. */
    private void add(Element attribute) {
        String key = attribute.getAttribute("id");
        String type = attribute.getAttribute("type");
        String text =
                attribute.getAttribute("default").split("(?<!\\\\),", -1)[0].replaceAll("\\\\(.)", "$1");
        if (!text.isEmpty()) {
            defaults.put(
                    key,
                    switch (type) {
                        case "Integer" -> Integer.valueOf(text);
                        case "Long" -> Long.valueOf(text);
                        case "Double" -> Double.valueOf(text);
                        case "Boolean" -> Boolean.valueOf(text);
                        default -> text;
                    });
        } else if (!attribute.getAttribute("required").equals("false")) {
            required.add(key);
        }
        if (type.equals("Password")) {
            passwords.add(key);
        }
    }
}
