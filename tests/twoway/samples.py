RECIPE = r"""#Initial CV, with a long vowel in the copy
what type of alphabet will you use = user
alphabet = ['p', 't', 'ŋ', 'a', 'i', 'a:', 'i:']
subalphabets = 2
consonants = ['p', 't', 'ŋ']
vowels = ['a', 'i']
functions = 1
lengthen = { ('a', 'a:'), ('i', 'i:') }
states = ['start', 'C', 'V', 'back', 'base', 'end']
initial states = [ 'start' ]
initial value = ''
final states = [ 'end' ]

('start', '#') = ('C', '', 1)
('C', {\consonants - 'ŋ'}) = ('V', \ID, 1)
('V', \vowels) = ('back', [\lengthen '~'], -1)
('back', \alphabet) = ('back', '', -1)
('back', '#') = ('base', '', +1)
('base', \alphabet) = ('base', \ID, 1)
('base', '%') = ('end', '', 1)
"""
ROWS = "0,#,2,,1\n2,a,2,aa,1\n2,,,2,,,1\n2,%,1,~,1\n"
NEW_LIST = "Initial states are = [ 0 ]\nFinal states are = [ 1 ]\n" + ROWS
OLD_LIST = f'''"""A list for this recipe:
\tDoubling
These get mapped to the following natural numbers:
0\tstart
1\tend
2\tdouble
The initial states are:
0\tstart
The final states are:
1\tend

"""

{ROWS}'''
TUPLES = """transitions = [('0', '#', '2', '', '1'), ('2', 'a', '2', 'a\\x61', '1'),
    (2, ",", 2, ",", 1),  # a comma
    ('2', '%', '1', '~', '1'), ]
"""


def mutations(text, chance, count):
    pieces = [*"()[]{}'\",=\\#%-+:;`\n\t\0 019", "\\ID", '"""', "⋊", "é", "\\U00110000", "NULL"]
    for _ in range(count):
        changed = text
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(changed) + 1)
            new = chance.choice(["", chance.choice(pieces), changed[at - 20 : at]])
            changed = changed[:at] + new + changed[at + chance.choice([0, 1, 1, 5, 40]) :]
        yield changed
