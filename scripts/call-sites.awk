# Reads HotSpot's -XX:+LogCompilation, with ' between fields. Prints how many of the calls of
# Value.apply that the optimising compiler profiled had met a single class, as last compiled.
function attribute(name, i) {
    for (i = 1; i < NF; i += 2)
        if ($i ~ " " name "=$")
            return $(i + 1)
    return ""
}

/^<start_compile_thread / { optimising = attribute("name") ~ /^C2/ }
!optimising { next }
/^<task / { depth = 0 }
/^<klass / { class[attribute("id")] = attribute("name") }
/^<method / { method[attribute("id")] = class[attribute("holder")] "." attribute("name") }
/^<parse / { within[++depth] = method[attribute("method")] }
/^<\/parse>/ { depth-- }
/^<bc / { place = attribute("bci") }
/^<call / && method[attribute("method")] == "Value.apply" && attribute("receiver") != "" {
    single[within[depth], place] = attribute("receiver_count") == attribute("count")
}

END {
    for (site in single) {
        sites++
        singles += single[site]
    }
    print sites ? singles " of " sites : "no profile"
}
