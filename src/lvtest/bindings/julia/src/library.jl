# The calls of the shared library. ../../matlab/for_bindings.h describes them, and has these constants.

const SUFFIX = Sys.iswindows() ? "dll" : Sys.isapple() ? "dylib" : "so"
const LIBRARY = normpath(realpath(@__DIR__), "..", "..", "..", "lib", "liblvtest_corrected.$SUFFIX")

"What the library knows a problem by, in any process."
struct Key
    handle::Cint
    stamp_low::Cint
    stamp_high::Cint
    index::Cint
    n::Cint
    edition::Cint
end

"By their numbers in a key."
const EDITIONS = ("original", "toms811", "corrected")

struct Facts
    m::Cdouble
    absolute::Cdouble
    rows::Cdouble
    convex::Cdouble
    f_opt::Cdouble
    f_published::Cdouble
end

@enum Call::Cint begin
    CALL_VALUE
    CALL_SUBGRADIENT
    CALL_VALUE_AND_SUBGRADIENT
    CALL_HESSIAN
    CALL_PARTIALS
    CALL_JACOBIAN
    CALL_HESSIANS
    CALL_COMPONENTS
    CALL_COMPONENT_SUBGRADIENTS
    CALL_START
    CALL_BOUNDS
    CALL_LINEAR
    CALL_CLOSE
end

"Each call makes its own, on the stack, so threads share nothing."
struct Request
    key::Key
    call::Call
    x_length::Cint
    output_length::Cint
    failed::Cint
end

@enum Text::Cint TEXT_ERROR TEXT_ID TEXT_NAME
const TEXT_BYTES = 200

function text(what::Text, index::Integer=0)
    bytes = zeros(UInt8, TEXT_BYTES)
    @ccall LIBRARY.lvtest_binding_text(what::Ref{Text}, index::Ref{Cint}, bytes::Ptr{UInt8})::Cvoid
    return GC.@preserve bytes unsafe_string(pointer(bytes))
end

@noinline fail(kind=ArgumentError) = throw(kind(text(TEXT_ERROR)))

function open_key(id::String, n::Integer, edition::String)
    key = Ref{Key}()
    facts = Ref{Facts}()
    @ccall LIBRARY.lvtest_binding_open([id]::Ptr{Cstring}, n::Ref{Cint}, [edition]::Ptr{Cstring}, key::Ref{Key},
                                       facts::Ref{Facts})::Cvoid
    key[].handle > 0 || fail()
    return key[], facts[]
end

"The ids of a collection's problems, or for \"\" of all."
function ids_of(collection::String)
    first_index = Ref{Cint}(0)
    count = Ref{Cint}(0)
    @ccall LIBRARY.lvtest_binding_list([collection]::Ptr{Cstring}, first_index::Ref{Cint}, count::Ref{Cint})::Cvoid
    count[] > 0 || fail()
    return [text(TEXT_ID, index) for index in range(first_index[], length=count[])]
end

"`x` and `output` are pointers, or contiguous arrays of `Float64`, with these lengths."
@inline function call!(output, output_length::Int, key::Key, call::Call, x=C_NULL, x_length::Int=0)
    request = Ref(Request(key, call, x_length, output_length, 0))
    @ccall LIBRARY.lvtest_binding_call(request::Ref{Request}, x::Ptr{Cdouble}, output::Ptr{Cdouble})::Cvoid
    if request[].failed != 0
        fail(call < CALL_START && x_length != key.n ? DimensionMismatch : ArgumentError)
    end
    return output
end

function begin_run(key::Key, label::String)
    request = Ref(Request(key, CALL_VALUE, 0, 0, 0))  # only the key is read
    @ccall LIBRARY.lvtest_binding_begin_run(request::Ref{Request}, [label]::Ptr{Cstring})::Cvoid
    request[].failed == 0 || fail()
    return nothing
end
