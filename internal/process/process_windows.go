package process

import (
	"errors"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// attributes suspends the process, which must not start a child before it is in the job.
func attributes(ownGroup bool) *syscall.SysProcAttr {
	if ownGroup {
		return &syscall.SysProcAttr{CreationFlags: windows.CREATE_SUSPENDED | windows.CREATE_NEW_PROCESS_GROUP}
	}
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_SUSPENDED}
}

func shellCommand(line string) *exec.Cmd {
	cmd := exec.Command("cmd.exe")
	cmd.SysProcAttr = attributes(true)
	// With /S, cmd removes the outer quotes and leaves the rest as typed.
	cmd.SysProcAttr.CmdLine = `cmd.exe /D /S /C "` + line + `"`
	return cmd
}

func start(cmd *exec.Cmd) (endAll func(), err error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	endAll = func() { _ = errors.Join(windows.TerminateJobObject(job, 1), windows.CloseHandle(job)) }
	if err = cmd.Start(); err == nil {
		id := uint32(cmd.Process.Pid)
		if err = errors.Join(assign(job, id), resume(id)); err != nil {
			_ = errors.Join(cmd.Process.Kill(), cmd.Wait()) // the first error is the one to report
		}
	}
	if err != nil {
		endAll()
		return nil, err
	}
	return endAll, nil
}

func assign(job windows.Handle, processID uint32) error {
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, processID)
	if err != nil {
		return err
	}
	return errors.Join(windows.AssignProcessToJobObject(job, process), windows.CloseHandle(process))
}

// resume starts the one thread of a process that was created suspended.
func resume(processID uint32) (err error) {
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, windows.CloseHandle(threads)) }()
	var entry windows.ThreadEntry32
	entry.Size = uint32(unsafe.Sizeof(entry))
	err = windows.Thread32First(threads, &entry)
	for err == nil && entry.OwnerProcessID != processID {
		err = windows.Thread32Next(threads, &entry)
	}
	if err != nil {
		return err
	}
	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
	if err != nil {
		return err
	}
	_, err = windows.ResumeThread(thread)
	return errors.Join(err, windows.CloseHandle(thread))
}

func isNotFound(exitCode int) bool { return exitCode == 9009 }

// Quote writes a word so that a program reads it back as one argument.
func Quote(word string) string { return windows.EscapeArg(word) }

// Echo returns a command that prints one line of JSON.
func Echo(json string) string { return "echo " + json }
