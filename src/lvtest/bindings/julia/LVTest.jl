"""
The test problems of lvtest, in edition corrected.

    include("LVTest.jl"); using .LVTest
    p = lvtest_get("hmm/3", 50)
    f, g = value_and_subgradient(p, p.x0)
"""
module LVTest

export lvtest_get, value, subgradient, value_and_subgradient, partials, jacobian, components, component_subgradients

const suffix = Sys.iswindows() ? "dll" : Sys.isapple() ? "dylib" : "so"
const library = normpath(@__DIR__, "..", "..", "lib", "liblvtest_corrected.$suffix")

"""
F is the largest of `m` partial functions of `n` variables, or of their absolute values if `absolute`. The constraints
are `bounds.lb .<= x .<= bounds.ub` and `linear.lb .<= linear.A * x .<= linear.ub`. `p(x)` is `value(p, x)`.
"""
struct Problem <: Function
    id::String
    n::Int
    m::Int
    absolute::Bool
    x0::Vector{Float64}
    bounds::@NamedTuple{lb::Vector{Float64}, ub::Vector{Float64}}
    linear::@NamedTuple{A::Matrix{Float64}, lb::Vector{Float64}, ub::Vector{Float64}}
    key::Vector{Cint}
end

last_error() = ArgumentError(unsafe_string(@ccall library.lvtest_error()::Cstring))

function call(name::String, key::Vector{Cint}, x::AbstractVector{<:Real}=Float64[])
    point = convert(Vector{Float64}, x)
    names = [pointer(name)]
    count = Ref{Cint}(0)
    succeeded = Ref{Cint}(0)
    GC.@preserve name begin
        @ccall library.lvtest_binding_size(names::Ptr{Ptr{UInt8}}, key::Ptr{Cint}, count::Ref{Cint})::Cvoid
        output = Vector{Float64}(undef, count[])
        @ccall library.lvtest_binding_call(names::Ptr{Ptr{UInt8}}, key::Ptr{Cint}, point::Ptr{Cdouble},
                                           length(point)::Ref{Cint}, output::Ptr{Cdouble}, succeeded::Ref{Cint})::Cvoid
    end
    succeeded[] == 1 || throw(last_error())
    return output
end

by_rows(entries, n) = permutedims(reshape(entries, n, :))

"""
    lvtest_get(id, n=0)

The problem with this id, such as "test06/1" or "hmm/3". `n = 0` is its usual size. Under `lvtest record`, each one that
is evaluated is one row. `close(p)` is optional, and makes that row final.
"""
function lvtest_get(id::AbstractString, n::Integer=0)
    0 <= n <= typemax(Cint) || throw(ArgumentError("n must be a number of variables, got $n"))
    key = zeros(Cint, 6)
    @ccall library.lvtest_binding_open([String(id)]::Ptr{Cstring}, n::Ref{Cint}, key::Ptr{Cint})::Cvoid
    key[1] > 0 || throw(last_error())
    _, _, n, m, absolute, rows = Int.(key)
    limits = call("bounds", key)
    bounds = (lb=limits[1:n], ub=limits[n+1:end])
    entries = call("linear", key)
    linear = (A=by_rows(entries[2rows+1:end], n), lb=entries[1:rows], ub=entries[rows+1:2rows])
    return Problem(id, n, m, absolute == 1, call("start", key), bounds, linear, key)
end

"F(x)."
value(p::Problem, x) = only(call("value", p.key, x))

"A subgradient of F."
subgradient(p::Problem, x) = call("subgradient", p.key, x)

"The tuple of F(x) and a subgradient."
function value_and_subgradient(p::Problem, x)
    both = call("value_and_subgradient", p.key, x)
    return both[1], both[2:end]
end

"The m partial functions."
partials(p::Problem, x) = call("partials", p.key, x)

"Their m × n Jacobian."
jacobian(p::Problem, x) = by_rows(call("jacobian", p.key, x), p.n)

"In dc, the convex f1 and f2 of F = f1 - f2."
components(p::Problem, x) = call("components", p.key, x)

"Their subgradients, as the rows of a 2 × n matrix."
component_subgradients(p::Problem, x) = by_rows(call("component_subgradients", p.key, x), p.n)

(p::Problem)(x) = value(p, x)
Base.close(p::Problem) = (call("close", p.key); nothing)
Base.show(io::IO, p::Problem) = print(io, "lvtest_get(", repr(p.id), ", ", p.n, ")")
Base.show(io::IO, ::MIME"text/plain", p::Problem) = show(io, p)

end
