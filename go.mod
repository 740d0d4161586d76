module github.com/minsum/minsum

go 1.26
