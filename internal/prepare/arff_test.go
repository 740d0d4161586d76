package prepare_test

import "testing"

const arffHead = `% A comment
@RELATION 'two points'
@attribute name string
@ATTRIBUTE 'the x' REAL % metres
@attribute	y	integer [0,9]
@attribute class{1,2}

@data
`

func TestARFF(t *testing.T) {
	checkReadings(t, map[string]reading{
		"dense":    {content: arffHead + "'it\\'s, 5%',0,0,1\n% between\nb, 3, 4, 2 % after\n", options: asWritten, distances: "5", names: "it's, 5%|b", columns: "the x|y", note: `"class" (categories)`},
		"spaces":   {content: arffHead + "a 0 0 1\nb\t3\t4\t2", options: asWritten, distances: "5"},
		"sparse":   {content: arffHead + "{0 a}\n{0 b, 1 3, 2 4}\n", options: asWritten, distances: "5"},
		"missing":  {content: arffHead + "a,0,0,?\nb,?,0,1\nc,3,4,1\n", options: options{DropMissing: true, Distance: asWritten.Distance}, distances: "5"},
		"weighted": {content: arffHead + "a,0,0,1,{1}\n{0 b, 1 3, 2 4}, {1.0}\n", options: asWritten, distances: "5"},
		"quoted":   {content: arffHead + "{0 'a, b}'}\n{0 \"5%, it's\", 1 3, 2 4}\n", options: asWritten, distances: "5", names: "a, b}|5%, it's"},
		"chosen":   {content: arffHead + "a,0,0,1\nb,3,4,2\n", options: options{Columns: []string{"class"}}, distances: "1"},
	})
	checkRefusals(t, map[string]refusal{
		"missing":      {content: arffHead + "a,0,0,1\nb,?,0,1\n", message: `line 10 (row 2), column "the x"|missing`},
		"word":         {content: arffHead + "a,u,0,1\nb,v,0,1\n", message: `"u" is not a number`},
		"weight":       {content: arffHead + "a,0,0,1,{2}\n", message: "line 9|weight \"{2}\""},
		"short":        {content: arffHead + "a,0,0\n", message: "line 9 has 3 values"},
		"sparse index": {content: arffHead + "{1 1, 9 1}\n", message: "line 9|index from 2 to 3"},
		"no data":      {content: "@relation r\n@attribute x real\n", message: "no @data"},
		"type":         {content: "@relation r\n@attribute x relational\n@data\n", message: "line 2|relational"},
	})
}
