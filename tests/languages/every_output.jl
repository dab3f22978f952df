# See tests/handles/every_output.py.
in_c_order(number::Real) = Float64(number)
in_c_order(a::AbstractArray) = permutedims(Array{Float64}(a), ndims(a):-1:1)

points = open("points.bin")
open("output.bin", "w") do output
    put(arrays...) = foreach(each -> write(output, in_c_order(each)), arrays)
    for (id, n, count) in split.(eachline("cases.txt"))
        p = lvtest_get(id, parse(Int, n))
        put([p.n, p.m, p.absolute, size(p.linear.A, 1)], p.convex, p.f_opt, isnan(p.f_published) ? -1e9 : p.f_published)
        put(p.x0, p.bounds..., p.linear...)
        x = zeros(p.n)
        for _ in 1:parse(Int, count)
            read!(points, x)
            put(p(x), value_and_subgradient(p, x)..., subgradient(p, view(x, :)))
            put(partials(p, x), jacobian(p, x))
            startswith(id, "dc") && put(components(p, x), component_subgradients(p, x))
        end
        p.n <= 50 && put(hessian(p, x), hessians(p, x))
    end
end
write("names.txt", join("$(p.id) $(p.name)\n" for p in lvtest_problems()))
