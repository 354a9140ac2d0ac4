#!/usr/bin/env python3
"""Translates the PTX that ILGPU emits into C that runs one thread at a time.

Every register is a raw 64-bit word, read and written through get_TYPE and put_TYPE. An instruction that is not known is an
error. An access that is misaligned, or outside the buffers of the context, ends the launch, as it would on a GPU.
"""
import re
import sys

C_TYPES = {'f32': 'float', 'f64': 'double', 'pred': 'uint8_t'}
for bits in (8, 16, 32, 64):
    C_TYPES |= {f'b{bits}': f'uint{bits}_t', f'u{bits}': f'uint{bits}_t', f's{bits}': f'int{bits}_t'}

OPERATORS = {'add': '+', 'sub': '-', 'mul': '*', 'div': '/', 'rem': '%', 'and': '&', 'or': '|', 'xor': '^'}
COMPARISONS = {'eq': '==', 'ne': '!=', 'lt': '<', 'le': '<=', 'gt': '>', 'ge': '>=', 'lo': '<', 'ls': '<=', 'hi': '>', 'hs': '>='}
ROUNDINGS = {'rzi': 'trunc', 'rmi': 'floor', 'rpi': 'ceil', 'rni': 'rint'}
FUNCTION = re.compile(r'\.visible \.(entry|func)\s*(?:\(([^)]*)\))?\s*(\w+)\(([^)]*)\)\s*(?:;|[^{;]*\{(.*?)\n\})', re.S)

# The host's address for a device's. cuda-mock.c defines the buffers and the fields of an address.
REACH = '''
typedef struct { char *bytes; size_t size; long *backed; } Memory;
static __thread jmp_buf fault;
static __attribute__((noinline)) char *reach(Memory *buffers, Word address, Word size) {
    Memory *memory = &buffers[(address >> 36) % (1 << 20)];
    Word offset = address % (1ul << 36);
    if (address >> 56 != 0x5d || address & (size - 1)) longjmp(fault, 1);
    if (!memory->bytes || offset + size > memory->size) longjmp(fault, 1);
    return memory->bytes + offset;
}'''

branch_tables = {}


def prelude():
    yield '#include <setjmp.h>\n#include <stdint.h>\n#include <stdlib.h>\n#include <string.h>\n#include <tgmath.h>'
    yield 'typedef uint64_t Word; static __thread Word tid_x, ntid_x, ctaid_x, nctaid_x;'
    yield REACH
    for name, c in C_TYPES.items():
        yield f'static inline {c} get_{name}(Word w) {{ {c} v; memcpy(&v, &w, sizeof v); return v; }}'
        yield f'static inline Word put_{name}({c} v) {{ Word w = 0; memcpy(&w, &v, sizeof v); return w; }}'


def declaration(text):
    """The name, size and alignment of a parameter or local array."""
    align, kind, name, count = re.fullmatch(r'\.(?:param|local)\s+(?:\.align (\d+)\s+)?\.(\w+)\s+(\w+)(?:\[(\d+)\])?', text.strip()).groups()
    size = int(kind[1:]) // 8
    return name, size * int(count or 1), int(align or size)


def word(operand):
    if operand[0] == '%':
        return operand[1:].replace('.', '_')
    if re.fullmatch(r'0[df][0-9A-F]+', operand):
        return f'0x{operand[2:]}ULL'
    return f'(Word){operand}ULL' if re.fullmatch(r'-?\d+', operand) else f'(Word){operand}'


def memory_access(is_load, is_parameter, kind, operands):
    place, registers = (operands[-1], operands[:-1]) if is_load else (operands[0], operands[1:])
    base, _, offset = place[1:-1].partition('+')
    address, size = f'{word(base)} + {offset or 0}', int(kind[1:]) // 8
    start = f'(char *)({address})' if is_parameter else f'reach(buffers, {address}, {size * len(registers)})'
    code = f'char *at = {start};'
    for index, register in enumerate(word(register.strip('{} ')) for register in registers):
        at = f'at + {index * size}'
        widened = '(Word)v' if kind[0] == 's' else f'put_{kind}(v)'
        code += (f'{{ {C_TYPES[kind]} v; memcpy(&v, {at}, {size}); {register} = {widened}; }}' if is_load
                 else f'{{ Word v = {register}; memcpy({at}, &v, {size}); }}')
    return f'{{ {code} }}'


def value(parts, operands):
    """The type and the C expression of an instruction that computes a value, or None."""
    name, kind = parts[0], parts[-1]
    a, b, c = (f'get_{kind}({word(operand)})' for operand in (operands[1:] + ['0', '0'])[:3])
    is_float = kind[0] == 'f'
    if name in ('mov', 'cvta') and len(operands) == 2:
        return kind, a
    if parts[:2] == ['mul', 'wide']:
        wide = kind[0] + str(2 * int(kind[1:]))
        return wide, f'({C_TYPES[wide]}){a} * {b}'
    if name in OPERATORS and 'hi' not in parts and 'approx' not in parts:
        return kind, f'{a} {OPERATORS[name]} {b}'
    if parts[:2] == ['mad', 'lo']:
        return kind, f'{a} * {b} + {c}'
    if name in ('shl', 'shr'):  # PTX clamps the count
        count = f'get_u32({word(operands[2])})'
        return kind, f'{count} >= {kind[1:]} ? {f"-({a} < 0)" if kind[0] == "s" else 0} : {a} {"<<" if name == "shl" else ">>"} {count}'
    if name in ('min', 'max'):
        return kind, f'f{name}({a}, {b})' if is_float else f'{a} {"<" if name == "min" else ">"} {b} ? {a} : {b}'
    if name == 'setp':
        unordered = f'isunordered({a}, {b}) || ' if parts[1][2:] == 'u' else f'!isunordered({a}, {b}) && '
        return 'pred', f'{unordered if is_float else ""}{a} {COMPARISONS[parts[1][:2]]} {b}'
    if name == 'selp':
        return kind, f'{word(operands[3])} ? {a} : {b}'
    if name == 'cvt':
        return parts[-2], f'({C_TYPES[parts[-2]]}){ROUNDINGS.get(parts[1], "")}({a})'
    simple = {
        'fma': f'fma({a}, {b}, {c})',
        'not': f'{"!" if kind == "pred" else "~"}{a}',
        'neg': f'-{a}',
        'abs': f'{"fabs" if is_float else "llabs"}({a})',
        'rcp': f'1 / {a}',
        'sqrt': f'sqrt({a}) * SQRT_ERROR',
    }
    return (kind, simple[name]) if name in simple and 'approx' not in parts else None


def instruction(text):
    opcode, *rest = text.split(None, 1)
    parts = opcode.split('.')
    operands = [operand.strip() for operand in rest[0].split(',')] if rest else []
    if parts[0] == 'ret':
        return 'return;'
    if parts[0] == 'bra':
        return f'goto {operands[0]};'
    if parts[0] == 'brx':
        cases = ''.join(f'case {index}: goto {label};' for index, label in enumerate(branch_tables[operands[1]]))
        return f'switch ({word(operands[0])}) {{ {cases} default: abort(); }}'
    if parts[0] in ('ld', 'st') and 'shared' not in parts and 'local' not in parts:
        return memory_access(parts[0] == 'ld', 'param' in parts, parts[-1], operands)
    kind, expression = (len(operands) > 1 and value(parts, operands)) or sys.exit(f'ptx_to_c: unsupported: {text}')
    return f'{word(operands[0])} = put_{kind}({expression});'


def statement(text):
    if not text:
        return ''
    if label := re.match(r'(\w+):\s*(.*)', text, re.S):
        if label[2].startswith('.branchtargets'):
            branch_tables[label[1]] = re.findall(r'L_\w+', label[2])
            return ''
        return f'{label[1]}:;{statement(label[2])}'
    if text[0] in '{}':
        return text[0] + statement(text[1:].strip())
    if guard := re.match(r'@(!?)%(\w+)\s+(.*)', text, re.S):
        return f'if ({guard[1]}{guard[2]}) {{ {statement(guard[3])} }}'
    if registers := re.match(r'\.reg\s+\S+\s+%(\w+)<(\d+)>', text):
        return 'Word ' + ', '.join(f'{registers[1]}{index} = 0' for index in range(int(registers[2]) + 1)) + ';'
    if text.startswith(('.param', '.local')):  # all NaN, so that reading it unwritten shows
        name, size, align = declaration(text)
        return f'_Alignas({align}) char {name}[{size}]; memset({name}, 0xff, {size});'
    if call := re.fullmatch(r'call(?:\.uni)?\s+(?:\((\w+)\),\s*)?(\w+),\s*\((.*)\)', text, re.S):
        return f'{call[2]}(buffers, {", ".join([call[1] or "0"] + re.findall(r"[A-Za-z_0-9]+", call[3]))});'
    return instruction(text)


def entry(name, parameters, code):
    """The function that the mock driver calls with the arguments. It loops over the grid, and returns 1 on a fault."""
    offset, unpack = 0, ''
    for parameter, size, align in parameters:
        offset = -(-offset // align) * align
        unpack += f'_Alignas({align}) char {parameter}[{size}]; memcpy({parameter}, arguments + {offset}, {size});'
        offset += size
    return f'''static void thread(char *arguments, Memory *buffers) {{ {unpack}{code} }}
const size_t argument_bytes = {offset};
int {name}(char *arguments, int grid, int block, Memory *buffers) {{
    if (setjmp(fault)) return 1;
    ntid_x = block, nctaid_x = grid;
    for (ctaid_x = 0; ctaid_x < grid; ctaid_x++) for (tid_x = 0; tid_x < block; tid_x++) thread(arguments, buffers);
    return 0;
}}'''


def functions(ptx):
    for kind, result, name, parameters, body in (match.groups() for match in FUNCTION.finditer(ptx)):
        parameters = [declaration(parameter) for parameter in parameters.split(',') if parameter.strip()]
        code = body and '\n'.join(statement(text.strip()) for text in body.split(';'))
        if kind == 'entry':
            yield entry(name, parameters, code)
        else:
            names = [declaration(result)[0] if result else 'unused'] + [parameter[0] for parameter in parameters]
            pointers = ', '.join('char *' + name for name in names)
            yield f'static void {name}(Memory *buffers, {pointers})' + (f' {{ {code} }}' if body else ';')


def renumbered(ptx):
    """ILGPU ends names with numbers that differ from run to run. Counted from 0, a kernel always gives the same C."""
    numbers = {}
    return re.sub(r'(?<=\w_)\d+\b', lambda match: str(numbers.setdefault(match[0], len(numbers))), ptx)


if __name__ == '__main__':
    with open(sys.argv[1]) as source:
        print('\n'.join([*prelude(), *functions(renumbered(re.sub(r'//.*', '', source.read())))]))
